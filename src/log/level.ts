import type { Channel } from "./types.ts";

/** The name of a level. */
export type Level = keyof Channel;

/** The levels, lowest first. */
export const LEVELS: readonly Level[] = [
  "trace",
  "debug",
  "info",
  "warn",
  "error",
  "fatal",
  "panic",
];
