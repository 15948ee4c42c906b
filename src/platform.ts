// The run time loads in a browser, so it reaches the platform only from here,
// and only when it is about to use it.

/** The part of a file's status that the checks read. */
export interface NodeStats {
  isFile(): boolean;
  isDirectory(): boolean;
  isSymbolicLink(): boolean;
}

interface NodeFs {
  readFileSync(path: string, encoding: "utf8"): string;
  statSync(path: string | URL): NodeStats;
  lstatSync(path: string | URL): NodeStats;
}

interface NodeProcess {
  platform: string;
  arch: string;
  versions?: { node?: string };
  env: Record<string, string | undefined>;
  stderr?: { isTTY?: boolean };
  cwd(): string;
  exit(code: number): never;
  getBuiltinModule?(name: "node:fs"): NodeFs;
}

interface DenoNamespace {
  build: { os: string; arch: string };
  noColor: boolean;
  stderr: { isTerminal(): boolean };
  permissions: {
    querySync(query: object): { state: string };
  };
  readTextFileSync(path: string): string;
  cwd(): string;
  exit(code: number): never;
}

/** The globals that are no part of the language. QuickJS has none of them. */
interface Globals {
  Deno?: DenoNamespace;
  process?: NodeProcess;
  console?: Pick<typeof console, "debug" | "info" | "warn" | "error">;
  performance?: { now(): number };
  setTimeout?: unknown;
  Intl?: { Segmenter?: unknown };
}

/** The global object, with the extras that some runtimes have. */
export function host(): Globals {
  return globalThis as never;
}

/** Whether the console is that of a browser's tools, with no standard error behind it. */
export function isBrowser(): boolean {
  const { Deno, process } = host();
  return !Deno && !process?.versions?.node;
}

/** The file system of Node, Bun and Deno; nothing in a browser. */
export function fileSystem(): NodeFs | undefined {
  return host().process?.getBuiltinModule?.("node:fs");
}

function isGranted(permission: object): boolean {
  return !host().Deno ||
    host().Deno!.permissions.querySync(permission).state === "granted";
}

/** Whether `path` can be read without a permission prompt. */
export function mayRead(path: string | URL): boolean {
  return isGranted({ name: "read", path });
}

/** Whether an environment variable equals `value`. False if reading it would need a permission prompt. */
export function isVariable(variable: string, value: string): boolean {
  return isGranted({ name: "env", variable }) &&
    host().process?.env?.[variable] === value;
}

/** The text of a file, if it can be read without a permission prompt. */
export function readQuietly(path: string): string | undefined {
  try {
    if (!mayRead(path)) return undefined;
    return host().Deno?.readTextFileSync(path) ??
      fileSystem()?.readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}

/** A path in the one form that all its spellings on Windows share. */
export function pathKey(path: string): string {
  return path.replaceAll("\\", "/").toLowerCase();
}

/** `path` without the working directory in front. */
export function relativePath(path: string): string {
  try {
    const cwd = `${(host().Deno ?? host().process)!.cwd()}/`;
    const key = cwd[0] === "/" ? String : pathKey;
    return key(path).startsWith(key(cwd))
      ? path.slice(cwd.length).replaceAll("\\", "/")
      : path;
  } catch {
    return path;
  }
}

/** Whether standard error is a terminal whose user wants colour. */
export function wantsColour(): boolean {
  const { Deno } = host();
  if (Deno) return !Deno.noColor && Deno.stderr.isTerminal();
  const { process } = host();
  return !!process?.stderr?.isTTY && !process.env["NO_COLOR"];
}

/** Ends the program. Where that is impossible, as in a browser, it returns. */
export function exit(code: number): void {
  (host().Deno ?? host().process)?.exit?.(code);
}
