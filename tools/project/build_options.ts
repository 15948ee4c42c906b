export type Mode = "debug" | "release";

/** The options that define a build. The cache keys a program's record by them. */
export interface BuildOptions {
  /** One of the commands in `tools/cli/flags.ts`. */
  command: string;
  mode: Mode;
  tags: string[];
  channels: string[];
  /** A level or "off". By default it follows the mode. */
  log?: string | undefined;
  /** The OS and architecture of `--target`. */
  platform?: string[] | undefined;
  /** Whether a release build is stripped. */
  strips: boolean;
  /** Whether a debug build is explained. */
  explains: boolean;
  /** Whether a debug build looks for effects in the arguments of its checks. */
  audits?: boolean | undefined;
  /** The folder in which that audit gathers its findings. */
  findings?: string | undefined;
  /** Whether a debugger is to stop at the first statement, as under `--inspect-brk`. */
  pauses?: boolean | undefined;
  /** The other modules whose assertions are stripped. */
  also: string[];
  /** The files or folders named on the command line. */
  entries: string[];
  /** The paths of `--preload`, `--require` and `--include`. */
  included: string[];
  /** The paths and patterns of `--ignore` and `--exclude`. */
  ignored: string[];
  /** Whether any source of the project may be loaded, whatever the entries import. */
  mayLoadAnySource: boolean;
  /** Whether Deno embeds the Workers that the sources name, as `compile --bundle` does. */
  findsWorkers?: boolean | undefined;
  /** The folder in which the search for a config starts. By default, the entry's or the working folder. */
  start?: string | undefined;
  /** The path of `--config`, or false for `--no-config`. */
  config?: string | false | undefined;
  /** The user's own `--import-map`. */
  importMap?: string | undefined;
  /** Deno's flags that change the module graph. */
  graphFlags: DenoFlag[];
}

/** A flag that goes to Deno. */
export interface DenoFlag {
  /** Its long name. */
  name: string;
  /** The name as typed, such as `-c`. */
  spelling?: string;
  value?: string | undefined;
  /** The flag's row in `tools/cli/flags.ts`. */
  flag?: { isPath?: boolean; shapesTypes?: boolean } | undefined;
}

/** Flags as command-line arguments. `move` maps each path value, for a Deno that runs in another folder. */
export function spellFlags(
  flags: DenoFlag[],
  move: (path: string) => string = (path) => path,
): string[] {
  return flags.map(({ name, spelling = name, value, flag }) =>
    value === undefined
      ? spelling
      : `${spelling}=${flag?.isPath && value ? move(value) : value}`
  );
}

/** The last of `graphFlags` with this long name. */
export function graphFlag(
  { graphFlags }: BuildOptions,
  wanted: string,
): DenoFlag | undefined {
  return graphFlags.findLast(({ name }) => name === wanted);
}

/** Whether the command makes a binary or a bundle, which holds only what its graph shows. */
export function embeds({ command }: BuildOptions): boolean {
  return command === "compile" || command === "bundle";
}

/** Whether a build changes sources at all. */
export function rewrites(
  { mode, strips, explains, audits }: BuildOptions,
): boolean {
  return mode === "release" ? strips : explains || !!audits;
}

/** "stripped", "explained" or "audited". */
export function transformName(
  { mode, audits }: Pick<BuildOptions, "mode" | "audits">,
): string {
  if (audits) return "audited";
  return mode === "debug" ? "explained" : "stripped";
}

/** The log level of a build. */
export function levelOf(
  { mode, log }: Pick<BuildOptions, "mode" | "log">,
): string {
  return log ?? (mode === "debug" ? "debug" : "off");
}

/** The JSON that a build gives to `src/build/constants.ts`; nothing if the default will do. */
export function constantsOf(
  { tags, channels, platform }: BuildOptions,
): string | undefined {
  return tags.length || channels.length || platform
    ? JSON.stringify({ tags, channels, platform })
    : undefined;
}

/** The `--conditions` flags that switch npm copies of this package, which an import map cannot reach. No other package uses these names. */
export function conditionFlags(
  build: Pick<BuildOptions, "mode" | "log">,
): string[] {
  return [build.mode, `log-${levelOf(build)}`].map((name) =>
    `--conditions=falsework-${name}`
  );
}
