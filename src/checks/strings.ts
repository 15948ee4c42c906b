import { isRegExp } from "../equality/shape.ts";
import { host } from "../platform.ts";
import type { Message } from "../report/error.ts";
import { show } from "../report/show.ts";
import {
  CannotEvaluate,
  type Check,
  needs,
  runCheck,
  runNegated,
} from "./check.ts";

/** `value` as a string. Nothing is coerced. */
export function text(value: unknown): string {
  if (typeof value !== "string") throw needs("a string", value);
  return value;
}

export const matching: Check<RegExp> = {
  // `search` starts at 0 and puts `lastIndex` back, whatever the flags.
  test: (actual, pattern) =>
    isRegExp(pattern)
      ? text(actual).search(pattern) >= 0
      : needs("a RegExp", pattern),
  claim: (pattern) => `match ${show(pattern)}`,
};

/**
 * Checks that a string matches a pattern. `lastIndex` is neither read nor
 * changed.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertMatch } from "@falsework/assert";
 *
 * assertMatch("v1.2", /^v\d/);
 * ```
 */
export function assertMatch(
  actual: string,
  pattern: RegExp,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertMatch, matching, message, args, actual, pattern);
}

/**
 * Checks that a string does not match a pattern.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertNotMatch } from "@falsework/assert";
 *
 * assertNotMatch("file.ts", /\s/);
 * ```
 */
export function assertNotMatch(
  actual: string,
  pattern: RegExp,
  message?: Message,
  ...args: unknown[]
): void {
  runNegated(assertNotMatch, matching, message, args, actual, pattern);
}

export const including: Check<unknown> = {
  test: (actual, part) => text(actual).includes(text(part)),
  claim: (part) => `include ${show(part)}`,
};

/**
 * Checks that a string includes another.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertStringIncludes } from "@falsework/assert";
 *
 * assertStringIncludes("falsework", "work");
 * ```
 */
export function assertStringIncludes(
  actual: string,
  expected: string,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertStringIncludes, including, message, args, actual, expected);
}

export const startingWith: Check<unknown> = {
  test: (actual, prefix) => text(actual).startsWith(text(prefix)),
  claim: (prefix) => `start with ${show(prefix)}`,
};

/**
 * Checks that a string starts with a prefix.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertStartsWith } from "@falsework/assert";
 *
 * assertStartsWith("/api/users", "/api/");
 * ```
 */
export function assertStartsWith(
  actual: string,
  prefix: string,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertStartsWith, startingWith, message, args, actual, prefix);
}

export const endingWith: Check<unknown> = {
  test: (actual, suffix) => text(actual).endsWith(text(suffix)),
  claim: (suffix) => `end with ${show(suffix)}`,
};

/**
 * Checks that a string ends with a suffix.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertEndsWith } from "@falsework/assert";
 *
 * assertEndsWith("mod.ts", ".ts");
 * ```
 */
export function assertEndsWith(
  actual: string,
  suffix: string,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertEndsWith, endingWith, message, args, actual, suffix);
}

export const blank: Check = {
  test: (actual) => !text(actual).trim(),
  claim: () => "be blank",
};

/**
 * Checks that a string holds more than white space.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertNotBlank } from "@falsework/assert";
 *
 * assertNotBlank(" a ");
 * ```
 */
export function assertNotBlank(
  actual: string,
  message?: Message,
  ...args: unknown[]
): void {
  runNegated(assertNotBlank, blank, message, args, actual);
}

export const startingWithAny: Check<string[]> = {
  test: (actual, prefixes) =>
    prefixes.some((prefix) => startingWith.test(actual, prefix)),
  claim: (prefixes) => `start with one of ${show(prefixes)}`,
};

export const endingWithAny: Check<string[]> = {
  test: (actual, suffixes) =>
    suffixes.some((suffix) => endingWith.test(actual, suffix)),
  claim: (suffixes) => `end with one of ${show(suffixes)}`,
};

export const equalIgnoringCase: Check<unknown> = {
  test: (actual, other) =>
    text(actual).toUpperCase().toLowerCase() ===
      text(other).toUpperCase().toLowerCase(),
  claim: (other) => `equal ${show(other)}, ignoring case`,
};

export const lowerCase: Check = {
  test: (actual) => text(actual).toLowerCase() === actual,
  claim: () => "be in lower case",
};

export const upperCase: Check = {
  test: (actual) => text(actual).toUpperCase() === actual,
  claim: () => "be in upper case",
};

/** A check that a string has the form of `pattern`. */
export function ofForm(pattern: () => RegExp, name: string): Check {
  return {
    test: (actual) => pattern().test(text(actual)),
    claim: () => `be ${name}`,
  };
}

let segmenter: Intl.Segmenter | undefined;

/** How many characters a reader sees: grapheme clusters. */
export function characterCount(value: unknown): number {
  const whole = text(value);
  if (/^[ -~]*$/.test(whole)) return whole.length;
  if (!host().Intl?.Segmenter) {
    throw new CannotEvaluate("This runtime has no Intl.Segmenter");
  }
  segmenter ??= new Intl.Segmenter();
  // Some engines copy the input for each segment, so it goes in by pieces. The
  // last cluster of a piece may be cut, and starts the next piece.
  for (let total = 0, at = 0, size = 256;;) {
    const starts = Array.from(
      segmenter.segment(whole.slice(at, at + size)),
      (s) => s.index,
    );
    if (at + size >= whole.length) return total + starts.length;
    if (starts.length < 3) size *= 2;
    else {
      total += starts.length - 2;
      at += starts.at(-2)!;
    }
  }
}

export const printingAs: Check<unknown> = {
  test: (actual, expected) => String(actual) === text(expected),
  claim: (expected) => `print as ${show(expected)}`,
};
