import { builtinOf, type Keyed } from "../equality/shape.ts";
import type { Message } from "../report/error.ts";
import { show } from "../report/show.ts";
import { type Check, needs, runCheck } from "./check.ts";
import { margin } from "./numbers.ts";
import type { Duration, Instant } from "./types.ts";

function milliseconds(duration: unknown): number {
  if (typeof duration === "number") return duration;
  if (builtinOf(duration) !== "Temporal.Duration") {
    throw needs("a duration", duration);
  }
  return (duration as { total(unit: string): number }).total("milliseconds");
}

function nanoseconds(instant: unknown): bigint {
  const value = builtinOf(instant) === "Date" ? Number(instant) : instant;
  if (Number.isInteger(value)) return BigInt(value as number) * 1_000_000n;
  const exact = (value as Keyed | undefined)?.["epochNanoseconds"];
  if (typeof exact !== "bigint") throw needs("a valid point in time", instant);
  return exact;
}

/** Milliseconds between two points in time, or between two durations. */
function apart(a: unknown, b: unknown): number {
  return Math.abs(
    builtinOf(a) === "Temporal.Duration"
      ? milliseconds(a) - milliseconds(b)
      : Number(nanoseconds(a) - nanoseconds(b)) / 1e6,
  );
}

export const withinDuration: Check<unknown, unknown> = {
  test: (actual, expected, most) =>
    apart(actual, expected) <= margin(milliseconds(most)),
  claim: (expected, most) =>
    `be within ${show(most)}${typeof most === "number" ? " ms" : ""} of ${
      show(expected)
    }`,
  details: (
    actual,
    expected,
  ) => [`They are ${apart(actual, expected)} ms apart`],
};

/**
 * Checks that two points in time are at most `duration` apart: milliseconds, or
 * a `Temporal.Duration`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertWithinDuration } from "@falsework/assert";
 *
 * assertWithinDuration(new Date(1000), new Date(1400), 500);
 * ```
 */
export function assertWithinDuration(
  actual: Instant,
  expected: Instant,
  duration: Duration,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(
    assertWithinDuration,
    withinDuration,
    message,
    args,
    actual,
    expected,
    duration,
  );
}

export const inTimeZone: Check<string> = {
  test: (actual, zone) =>
    builtinOf(actual) === "Temporal.ZonedDateTime"
      ? String((actual as Keyed)["timeZoneId"]).toLowerCase() ===
        zone.toLowerCase()
      : needs("a Temporal.ZonedDateTime", actual),
  claim: (zone) => `be in the time zone ${show(zone)}`,
};

export const validDate: Check = {
  test: (actual) => builtinOf(actual) === "Date" && !isNaN(Number(actual)),
  claim: () => "be a valid Date",
};

export const duration: Check = {
  test: (actual) => builtinOf(actual) === "Temporal.Duration",
  claim: () => "be a Temporal.Duration",
};
