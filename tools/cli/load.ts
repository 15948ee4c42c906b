import type { PARTS } from "./parts.ts";

type Parts = typeof PARTS;

/** Loads a part of the tool. Deno reads all that an import names before it starts, so this one's name is computed. */
export async function load<Name extends keyof Parts>(
  name: Name,
): Promise<Awaited<ReturnType<Parts[Name]>>> {
  const { PARTS } = await import(import.meta.resolve("./parts.ts"));
  return PARTS[name]();
}
