import type { Table } from "./table.ts";

/** What is fixed for one run. */
export interface Setup {
  mode: string;
  /** Whether modules are stripped or explained. */
  rewrites: boolean;
  /** The word for that in warnings: "stripped", "explained" or "audited". */
  transformed: string;
  /** The JSON of the build's tags and channels, if it has any. */
  constants?: string | undefined;
  /** The entry of `deno serve`, which our preload module imports. */
  server?: string | undefined;
  /** The folder to which an audit adds its findings. */
  findings?: string | undefined;
  /** The folder in which the run started. */
  cwd: string;
  /** Deno's arguments that run `LATE_COMMAND`. The hook appends the URL of the module to prepare. */
  latePreparationArgs: string[];
  /** Deno's flags that give a child process this build. */
  childFlags: string[];
  /** Whether this is a child process of the program. Files may have changed by the time it starts. */
  isChild?: boolean;
  /** Whether a debugger is to stop at the program's first statement. */
  pauses?: boolean | undefined;
}

/** What a Worker is told about its entry. */
export interface WorkerEntry {
  url: string;
  /** The modules that Deno loads for it with the permissions of its parent. */
  imported: string[];
}

/** What the hook starts from in one thread. */
export interface Thread {
  setup: Setup;
  /** The hook's own text, to pass on to Workers. */
  bundle: string;
  worker?: WorkerEntry;
}

/** What the parts of the hook share in one thread. */
export interface Context {
  setup: Setup;
  /** What is known of the program, the newest first. */
  tables: Table[];
  /** Whether Deno would load a module here without asking for a permission. */
  isImported(url: string): boolean;
  isWorker: boolean;
  /** The real entry of a server or Worker, for which Deno was given a module of ours. */
  main?: string | undefined;
  /** Prints a line, but only the first on each topic. */
  warn(line: string, topic?: string): void;
}

/** Whether the program has a permission. This never prompts. */
export function isGranted(permission: Deno.PermissionDescriptor): boolean {
  try {
    return Deno.permissions.querySync(permission).state === "granted";
  } catch {
    return false;
  }
}

/** Whether the program has the read or import permission that a computed `import()` of this URL needs. */
export function mayLoad(url: string): boolean {
  if (url.startsWith("file:")) {
    return isGranted({ name: "read", path: new URL(url) });
  }
  const { protocol, hostname, port } = new URL(url);
  return isGranted({
    name: "import",
    host: `${hostname}:${port || (protocol === "http:" ? 80 : 443)}`,
  });
}

/** Whether a URL is inside an npm package. */
export function isInstalled(url: string): boolean {
  return /\/node_modules\/|\/npm\/[^/]+\/(@[^/]+\/)?[^/]+\/\d+\.\d+\.\d+[^/]*\//
    .test(url);
}
