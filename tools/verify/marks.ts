// Marker strings that identify our code in an output, whatever its name or path. Each is placed where no
// minifier can drop it. They are built with `join`, so that a bundle of this file does not contain them.

const mark = (...parts: string[]): string => ["falsework", ...parts].join(":");

/** In each function that a release leaves empty, before its name. */
export const EMPTY_MARK: string = mark("empty", "");
/** In the working `log.trace` and `log.debug`, before the name. */
const LIVE_MARK = mark("live", "");
/** In the code that opens a working log channel. */
export const CHANNELS_MARK: string = mark("channels");
/** The identifier of the constant that a release exports as `DEBUG`. A string would keep minifiers from folding the constant. */
export const DEBUG_MARK: string = ["FALSEWORK", "RELEASE", "DEBUG"].join("_");

/** A function that no stripped program uses. */
export interface Marked {
  name: string;
  /** Its description in a finding, such as `the empty check assert`. */
  title: string;
  /** Where its mark is in the text. */
  at: number;
}

/** The marked functions in a text. */
export function markedIn(text: string): Marked[] {
  return Array.from(
    text.matchAll(new RegExp(`(${EMPTY_MARK}|${LIVE_MARK})(\\w+)`, "g")),
    ({ 1: kind, 2: name, index }) => ({
      name: name!,
      title: kind === EMPTY_MARK ? `the empty check ${name}` : `log.${name}`,
      at: index,
    }),
  );
}
