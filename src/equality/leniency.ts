// The ways in which a comparison can ask for less than equality.

import { isRegExp, type Keyed } from "./shape.ts";

/** What a comparison lets pass. With none of these, it is deep equality. */
export interface Leniency {
  /** Only what the expected value mentions counts. */
  partial?: boolean | undefined;
  /** A matcher in the expected value stands for any value that it accepts. */
  matchers?: boolean | undefined;
  /** How far apart two numbers may be. */
  tolerance?: number | undefined;
  /** Whether a key is left out. */
  ignores?: ((key: unknown) => boolean) | undefined;
}

/** The options that make a {@linkcode Leniency}. */
export const OPTIONS: readonly string[] = ["tolerance", "ignore"];

/** Reads `tolerance` and `ignore`. It throws a TypeError for a bad one, and gives nothing if there is neither. */
export function readOptions(
  { tolerance, ignore }: Keyed,
): Leniency | undefined {
  if (tolerance === undefined && ignore === undefined) return undefined;
  if (
    tolerance !== undefined &&
    !(typeof tolerance === "number" && tolerance >= 0)
  ) throw new TypeError("`tolerance` must be a number of zero or more");
  if (ignore === undefined) return { tolerance };
  const isName = (item: unknown) => /string|number|symbol/.test(typeof item);
  if (
    !Array.isArray(ignore) ||
    !ignore.every((item) => isName(item) || isRegExp(item))
  ) throw new TypeError("`ignore` must be an array of key names and RegExps");
  const names = new Set(
    ignore.flatMap((name) =>
      typeof name === "number" ? [name, `${name}`] : name
    ),
  );
  const patterns = ignore.filter(isRegExp);
  const ignores = (key: unknown) =>
    names.has(key) ||
    typeof key === "string" && patterns.some((re) => key.search(re) >= 0);
  return { tolerance, ignores };
}

/** Whether two numbers, or two bigints, are at most `tolerance` apart. */
export function areNear(a: unknown, b: unknown, tolerance: number): boolean {
  if (typeof a !== typeof b || !/number|bigint/.test(typeof a)) return false;
  const [x, y] = [a, b] as [number, number];
  return (x < y ? y - x : x - y) <= tolerance;
}
