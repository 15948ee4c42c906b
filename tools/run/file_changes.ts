import { dirname, join } from "node:path";
import {
  fileStamp,
  folderStamp,
  isUnchanged,
  type Stamped,
} from "../cache/stamps.ts";
import { quietly } from "../cache/store.ts";
import { SETTINGS } from "../project/file_names.ts";
import { foldersOf, sourcesIn } from "../project/folders.ts";
import { Problem } from "../project/problem.ts";

/** Some inputs, stamped as they are now. */
export function restamped(inputs: Stamped[]): Stamped[] {
  return inputs.map(([path, , stems]) =>
    stems ? [path, folderStamp(path, stems), stems] : [path, fileStamp(path)]
  );
}

/**
 * Prints an error that an edit may fix, and returns what to watch until then: the working folder, and the
 * `known` inputs. Stamp those before the build, so that an edit during the build counts as a change.
 */
export function reportFailure(
  error: unknown,
  known: Stamped[] = [],
): Stamped[] {
  if (!(error instanceof Problem)) throw error;
  const folders = foldersOf(Deno.cwd());
  const files = folders.flatMap((
    folder,
  ) => [...sourcesIn(folder), ...SETTINGS.map((name) => join(folder, name))]);
  // Stamped before the message, so that an edit in answer to it counts as a change.
  const inputs = restamped([
    ...files.map((path): Stamped => [path, ""]),
    ...folders.map((path): Stamped => [path, "", true]),
  ]);
  console.error("%s", `falsework: ${error.message}`);
  console.error("falsework: waiting for a change");
  return [...known, ...inputs];
}

/** Waits until an input changes. If `other` settles first, returns its value. */
export async function waitForChange<T>(
  given: Stamped[],
  other?: Promise<T>,
): Promise<T | undefined> {
  // Deno writes the lock file itself, so that is no edit.
  const inputs = given.filter(([path]) => !path.endsWith(".lock"));
  const paths = new Set(inputs.map(([path]) => path));
  const folders = new Set(
    inputs.map(([path, , stems]) => stems ? path : dirname(path)),
  );
  const mayMatter = (path: string) =>
    paths.has(path) || /\.[cm]?[jt]sx?$|[/\\][^./\\]*$/.test(path) ||
    SETTINGS.some((name) => path.endsWith(name));
  const canList = (folder: string) => quietly(() => Deno.readDirSync(folder));
  const watcher = Deno.watchFs([...folders].filter(canList), {
    recursive: false,
  });
  async function changed(): Promise<undefined> {
    if (!inputs.every(isUnchanged)) return;
    for await (const { kind, paths } of watcher) {
      if (
        kind !== "access" && paths.some(mayMatter) && !inputs.every(isUnchanged)
      ) return;
    }
  }
  try {
    return await Promise.race([changed(), ...other ? [other] : []]);
  } finally {
    // The loop may have closed it.
    quietly(() => watcher.close());
  }
}
