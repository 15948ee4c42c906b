/** The seven log functions, for one topic. */
export interface Channel {
  /** Logs at the level `trace`. */
  trace(...values: unknown[]): void;
  /** Logs at the level `debug`. */
  debug(...values: unknown[]): void;
  /** Logs at the level `info`. */
  info(...values: unknown[]): void;
  /** Logs at the level `warn`. */
  warn(...values: unknown[]): void;
  /** Logs at the level `error`. */
  error(...values: unknown[]): void;
  /** Logs, then exits with 1. */
  fatal(...values: unknown[]): void;
  /** Logs, then throws. */
  panic(...values: unknown[]): void;
}

/** How lines are written. An option that is left out keeps its value. */
export interface LogOptions {
  /** Adds the name of the calling function. */
  caller?: boolean;
  /** `"text"`, the default, or one JSON object a line. */
  format?: "text" | "json";
  /** Takes each entry, without a final line break, in place of standard error. */
  output?: (line: string) => void;
}
