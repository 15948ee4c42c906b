import type { MODULES } from "./lazy_modules.ts";

type Modules = typeof MODULES;

/**
 * Imports a module that a warm run does not need. Deno reads every module that
 * an `import()` names before it starts, so the name here is computed.
 */
export async function load<Name extends keyof Modules>(
  name: Name,
): Promise<Awaited<ReturnType<Modules[Name]>>> {
  const { MODULES } = await import(import.meta.resolve("./lazy_modules.ts"));
  return MODULES[name]();
}
