import type { Keyed } from "../equality/types.ts";

/** Prints a part of a value, which was found under `key`. */
export type Print = (part: unknown, key?: unknown) => string;

/** The parts of the printer that a bundle may leave out. */
export const printers: {
  /** Gives the text for an object, or an object whose fields to print. */
  instance?(value: Keyed, tag: string, print: Print): string | Keyed;
  /** Writes as escapes the characters that cannot be seen. */
  text?(text: string): string;
} = {};
