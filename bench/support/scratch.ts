import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";

/** The repository's root. */
export const ROOT: URL = new URL("../../", import.meta.url);
/** A folder that goes when the process ends. */
export const SCRATCH: string = Deno.makeTempDirSync({ prefix: "falsework" });
addEventListener("unload", () => Deno.removeSync(SCRATCH, { recursive: true }));

/** Writes a file there, and gives its path. */
export function write(name: string, text: string): string {
  Deno.mkdirSync(dirname(join(SCRATCH, name)), { recursive: true });
  Deno.writeTextFileSync(join(SCRATCH, name), text);
  return join(SCRATCH, name);
}

let count = 0;

/** Loads a source as a module of its own, so that it is optimised on its own feedback. */
export function load<T>(
  source: string,
  mode: "debug" | "release" = "debug",
): Promise<T> {
  const text = source.replaceAll('"@falsework/assert"', `"${ROOT}${mode}.ts"`);
  return import(pathToFileURL(write(`loaded${count++}.ts`, text)).href);
}

/** Work that runs a program to its end there. */
export function spawning(program: string, ...args: string[]): () => void {
  return () => {
    const { success, stderr } = new Deno.Command(program, {
      args,
      cwd: SCRATCH,
    }).outputSync();
    if (!success) throw new Error(new TextDecoder().decode(stderr));
  };
}

/** Work that runs Deno to its end there. */
export function running(...args: string[]): () => void {
  return spawning(Deno.execPath(), ...args);
}
