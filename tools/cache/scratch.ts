import { Problem } from "../project/problem.ts";
import { quietly } from "./store.ts";

const PREFIX = "falsework-";
const live = new Set<Scratch>();

function ownerText(pid: number): string {
  return `${pid} ${Deno.hostname()}`;
}

function isAbandoned(folder: string): boolean {
  try {
    const owner = Deno.readTextFileSync(`${folder}/owner`),
      pid = parseInt(owner);
    if (owner !== ownerText(pid) || Deno.lstatSync(folder).isSymlink) {
      return false;
    }
    try {
      Deno.kill(pid, 0);
    } catch (error) {
      return error instanceof Deno.errors.NotFound;
    }
  } catch { /* The folder is still being made, or is another user's. */ }
  return false;
}

function remove(folder: string): void {
  // Another run may have removed it already.
  quietly(() => Deno.removeSync(folder, { recursive: true }));
}

/** Removes the folders of runs that were killed. */
function sweep(parent: string): void {
  for (const { name } of [...Deno.readDirSync(parent)]) {
    if (name.startsWith(PREFIX) && isAbandoned(`${parent}/${name}`)) {
      remove(`${parent}/${name}`);
    }
  }
}

function claim(parent: string, name: string): string {
  let folder = `${parent}/${PREFIX}${name}`;
  try {
    Deno.mkdirSync(folder, { mode: 0o700 });
  } catch {
    folder = Deno.makeTempDirSync({ dir: parent, prefix: PREFIX });
    sweep(parent);
  }
  Deno.writeTextFileSync(`${folder}/owner`, ownerText(Deno.pid));
  return Deno.realPathSync(folder);
}

/**
 * A temporary folder that one run has to itself. It has the same path each
 * time, if that is free, so that Deno's caches know its files and do not grow.
 */
export class Scratch {
  root: string;

  constructor(name: string) {
    const { env } = Deno;
    const parent = env.get("TMPDIR") || env.get("TEMP") || env.get("TMP") ||
      "/tmp";
    try {
      this.root = claim(parent, name);
    } catch (error) {
      throw new Problem(
        `${parent}: cannot make a temporary folder there (${
          (error as Error).message
        }). Set TMPDIR to another`,
      );
    }
    live.add(this);
  }

  [Symbol.dispose](): void {
    if (live.delete(this)) remove(this.root);
  }
}

/** Removes every temporary folder, for a process that a signal is about to end. */
export function removeScratches(): void {
  for (const scratch of live) scratch[Symbol.dispose]();
}
