// Runs inside the program that the test writes.

import { AssertionError } from "../../report.ts";

function isFailure(value: unknown): boolean {
  return [value].flat()[0] instanceof AssertionError;
}

/** Prints a call's label, and what becomes of each value. */
export async function trial<T>(
  label: string,
  values: T[],
  call: (v: T) => unknown,
): Promise<void> {
  const outcomes = [];
  for (const value of values) {
    try {
      outcomes.push(isFailure(await call(value)) ? "returned" : "passed");
    } catch (thrown) {
      outcomes.push(isFailure(thrown) ? "thrown" : String(thrown));
    }
  }
  console.log(`${label}: ${outcomes.join(", ")}`);
}
