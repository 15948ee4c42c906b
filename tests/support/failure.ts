import { fail, ok } from "./assert.ts";
import { AssertionError, configure } from "../../report.ts";

function expectOurs(error) {
  ok(error instanceof AssertionError, `not an AssertionError: ${error?.stack}`);
  return error;
}

/** The AssertionError that `run` throws. */
export function failure(run) {
  try {
    run();
  } catch (error) {
    return expectOurs(error);
  }
  fail(`passed: ${run}`);
}

/** The AssertionError that `run` throws or rejects with. */
export async function rejection(run) {
  try {
    await run();
  } catch (error) {
    return expectOurs(error);
  }
  fail(`passed: ${run}`);
}

/** A report without its second line, which holds the source and the place. */
export function words(error) {
  return error.message.split("\n").toSpliced(1, 1).join("\n");
}

export async function configured(options, run) {
  configure(options);
  try {
    return await run();
  } finally {
    configure(
      Object.fromEntries(Object.keys(options).map((key) => [key, undefined])),
    );
  }
}
