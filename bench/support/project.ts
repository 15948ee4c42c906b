import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { peakMemory } from "./memory.ts";
import { ROOT, SCRATCH } from "./scratch.ts";

const decoder = new TextDecoder();
const NPM_CACHE: string = JSON.parse(
  decoder.decode(
    new Deno.Command(Deno.execPath(), { args: ["info", "--json"] })
      .outputSync().stdout,
  ),
).npmCache;
/** `deno compile` needs a base. Without the real one, any small ELF file lets it do the rest. */
const BASE: Record<string, string> =
  Deno.build.os === "linux" && Deno.env.get("FALSEWORK_REAL_BASE") !== "1"
    ? { DENORT_BIN: "/bin/true" }
    : {};

/**
 * A project that imports this checkout, with a `DENO_DIR` of its own: then no
 * contender warms or spoils another's caches, and the user's are left alone.
 */
export class Project {
  #folder: string;
  #denoDir: string;

  constructor(name: string) {
    const home = join(Deno.realPathSync(SCRATCH), name);
    this.#folder = join(home, "project");
    this.#denoDir = join(home, "deno");
    mkdirSync(this.#denoDir, { recursive: true });
    mkdirSync(NPM_CACHE, { recursive: true });
    symlinkSync(NPM_CACHE, join(this.#denoDir, "npm"), "junction");
    this.write({
      "deno.json": JSON.stringify({
        imports: { "@falsework/assert": `${ROOT}mod.ts` },
      }),
    });
  }

  write(files: Record<string, string>): void {
    for (const [name, text] of Object.entries(files)) {
      const path = join(this.#folder, name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    }
  }

  /** Drops the tool's cache and Deno's emits of the project. The tool's own modules stay cached. */
  forget(): void {
    for (const cache of ["falsework", join("gen", "file", this.#folder)]) {
      rmSync(join(this.#denoDir, cache), { recursive: true, force: true });
    }
  }

  /** The milliseconds that Deno takes to end, having printed `expected` if that is given. */
  async time(args: string[], expected?: string): Promise<number> {
    const start = performance.now();
    await finish(this.#spawn(args), expected);
    return performance.now() - start;
  }

  /** The peak memory of such a run, in kilobytes. */
  async memory(args: string[], expected?: string): Promise<number> {
    const child = this.#spawn(args);
    const [peak] = await Promise.all([
      peakMemory(child),
      finish(child, expected),
    ]);
    return peak;
  }

  #spawn(args: string[]): Deno.ChildProcess {
    return new Deno.Command(Deno.execPath(), {
      args,
      cwd: this.#folder,
      env: { ...BASE, DENO_DIR: this.#denoDir, DENO_NO_UPDATE_CHECK: "1" },
      stdin: "null",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
  }
}

async function finish(
  child: Deno.ChildProcess,
  expected: string | undefined,
): Promise<void> {
  const { success, stdout, stderr } = await child.output();
  if (!success) throw new Error(decoder.decode(stderr));
  const printed = decoder.decode(stdout);
  if (expected !== undefined && printed !== expected) {
    throw new Error(
      `Cannot count a run that should print ${expected.trim()}: it printed ${printed}`,
    );
  }
}
