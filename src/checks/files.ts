import { builtinOf } from "../equality/shape.ts";
import { fileSystem, mayRead, type NodeStats } from "../platform.ts";
import type { Message } from "../report/error.ts";
import {
  CannotEvaluate,
  type Check,
  needs,
  runCheck,
  runNegated,
} from "./check.ts";

/** The status of a path; nothing only if it is certainly absent. */
function statusOf(
  path: unknown,
  how: "statSync" | "lstatSync",
): NodeStats | undefined {
  if (typeof path !== "string" && builtinOf(path) !== "URL") {
    throw needs("a path or URL", path);
  }
  const fs = fileSystem();
  if (!fs) throw new CannotEvaluate("This runtime has no file system");
  if (path === "") return undefined;
  if (!mayRead(path as string)) {
    throw new CannotEvaluate(
      "There is no permission to read it: run with --allow-read",
    );
  }
  try {
    return fs[how](path as string);
  } catch (cause) {
    const { code } = cause as { code?: string };
    if (code === "ENOENT" || code === "ENOTDIR") return undefined;
    if (code !== "EACCES" && code !== "EPERM") throw cause;
    throw new CannotEvaluate("The system gives no permission to read it", {
      cause,
    });
  }
}

function whatIsThere(path: unknown): string[] {
  const status = statusOf(path, "lstatSync");
  if (!status) return ["Nothing is there"];
  const kind = status.isSymbolicLink()
    ? "symbolic link"
    : status.isDirectory()
    ? "directory"
    : status.isFile()
    ? "file"
    : "special file";
  return [`It is a ${kind}`];
}

export const onDisk: Check = {
  test: (path) => !!statusOf(path, "lstatSync"),
  claim: () => "exist",
};

export const file: Check = {
  test: (path) => !!statusOf(path, "statSync")?.isFile(),
  claim: () => "be a file",
  details: whatIsThere,
};

/**
 * Checks that a path leads to a file. Like every file check it never prompts,
 * and fails when it lacks the permission to look.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertFileExists } from "@falsework/assert";
 *
 * assertFileExists(Deno.execPath());
 * ```
 */
export function assertFileExists(
  path: string | URL,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertFileExists, file, message, args, path);
}

/**
 * Checks that a path does not lead to a file. A directory is no file.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertNoFileExists } from "@falsework/assert";
 *
 * assertNoFileExists("server.lock");
 * ```
 */
export function assertNoFileExists(
  path: string | URL,
  message?: Message,
  ...args: unknown[]
): void {
  runNegated(assertNoFileExists, file, message, args, path);
}

export const directory: Check = {
  test: (path) => !!statusOf(path, "statSync")?.isDirectory(),
  claim: () => "be a directory",
  details: whatIsThere,
};

/**
 * Checks that a path leads to a directory.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertDirExists } from "@falsework/assert";
 *
 * assertDirExists(".");
 * ```
 */
export function assertDirExists(
  path: string | URL,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertDirExists, directory, message, args, path);
}

/**
 * Checks that a path does not lead to a directory.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertNoDirExists } from "@falsework/assert";
 *
 * assertNoDirExists("./leftovers");
 * ```
 */
export function assertNoDirExists(
  path: string | URL,
  message?: Message,
  ...args: unknown[]
): void {
  runNegated(assertNoDirExists, directory, message, args, path);
}

export const symlink: Check = {
  test: (path) => !!statusOf(path, "lstatSync")?.isSymbolicLink(),
  claim: () => "be a symbolic link",
  details: whatIsThere,
};

/**
 * Checks that a path is a symbolic link, wherever that leads.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertSymlink } from "@falsework/assert";
 *
 * const dir = Deno.makeTempDirSync();
 * Deno.symlinkSync(dir, `${dir}/latest`, { type: "junction" });
 * assertSymlink(`${dir}/latest`);
 * Deno.removeSync(dir, { recursive: true });
 * ```
 */
export function assertSymlink(
  path: string | URL,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertSymlink, symlink, message, args, path);
}
