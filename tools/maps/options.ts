/** What decides a build. */
export interface BuildOptions {
  mode: "debug" | "release";
  tags: string[];
  channels: string[];
  /** A level or "off". By default it follows the mode. */
  log?: string;
  /** The OS and architecture of `--target`. */
  platform?: string[];
  /** Whether a release build is stripped. */
  strips: boolean;
  /** Whether a debug build is explained. */
  explains: boolean;
  /** The other modules whose assertions are stripped. */
  also: string[];
  /** The files or folders named on the command line. */
  entries: string[];
  /** The path of `--config`, or false for `--no-config`. */
  config?: string | false;
  /** The user's own `--import-map`. */
  importMap?: string;
  /** Deno's flags that change the module graph. */
  denoFlags: string[];
}

/** The log level of a build. */
export function levelOf(
  { mode, log = mode === "debug" ? "debug" : "off" }: Pick<
    BuildOptions,
    "mode" | "log"
  >,
): string {
  return log;
}

/** The JSON that a build gives to `src/build/constants.ts`; nothing if the default will do. */
export function constantsOf(
  { tags, channels, platform }: BuildOptions,
): string | undefined {
  return tags.length || channels.length || platform
    ? JSON.stringify({ tags, channels, platform })
    : undefined;
}
