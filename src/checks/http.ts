import { builtinOf, isObject } from "../equality/shape.ts";
import type { Message } from "../report/error.ts";
import { show } from "../report/show.ts";
import {
  CannotEvaluate,
  type Check,
  Mismatch,
  needs,
  runAsync,
  runCheck,
  type Verdict,
} from "./check.ts";
import { including, matching } from "./strings.ts";
import type { HttpStatus, ResponseMaker } from "./types.ts";

const STATUS_RANGES: Record<string, [number, number] | undefined> = {
  success: [200, 299],
  redirect: [300, 399],
  error: [400, 599],
};

function response(value: unknown): Response {
  if (!isObject(value) || typeof value["status"] !== "number") {
    throw needs("a Response", value);
  }
  return value as unknown as Response;
}

export const status: Check<HttpStatus> = {
  test(actual, wanted) {
    const range: [number, number] | undefined = typeof wanted === "number"
      ? [wanted, wanted]
      : STATUS_RANGES[wanted];
    if (!Array.isArray(range)) return needs("a status code or class", wanted);
    const code = response(actual).status;
    return code >= range[0] && code <= range[1];
  },
  claim: (wanted) => `have the status ${show(wanted)}`,
};

const madeStatus: Check<HttpStatus, void, Promise<Verdict>> = {
  async test(make, wanted) {
    const actual = await (make as ResponseMaker)();
    return status.test(actual, wanted) || new Mismatch(() => [], { actual });
  },
  claim: (wanted) => status.claim(wanted),
};

/**
 * Checks the status of a response: a code, `"success"` (2xx), `"redirect"`
 * (3xx) or `"error"` (4xx and 5xx).
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertHttpStatus } from "@falsework/assert";
 *
 * assertHttpStatus(new Response("ok"), "success");
 * ```
 */
export function assertHttpStatus(
  actual: Response,
  expected: HttpStatus,
  message?: Message,
  ...args: unknown[]
): void;
/**
 * Checks the status of the response that a function makes. A release build does
 * not call the function.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertHttpStatus } from "@falsework/assert";
 *
 * await assertHttpStatus(() => new Response(null, { status: 404 }), 404);
 * ```
 */
export function assertHttpStatus(
  actual: Response | ResponseMaker,
  expected: HttpStatus,
  message?: Message,
  ...args: unknown[]
): Promise<void>;
export function assertHttpStatus(
  actual: Response | ResponseMaker,
  expected: HttpStatus,
  message?: Message,
  ...args: unknown[]
): void | Promise<void> {
  if (typeof actual !== "function") {
    runCheck(assertHttpStatus, status, message, args, actual, expected);
    return;
  }
  // The outer frame is gone after the await, so an inner function of the same name marks the call on the stack.
  return (async function assertHttpStatus(): Promise<void> {
    await runAsync(
      assertHttpStatus,
      madeStatus,
      message,
      args,
      actual,
      expected,
    );
  })();
}

export const bodyIncluding: Check<string, void, Promise<Verdict>> = {
  async test(subject, part) {
    const made = response(
      typeof subject === "function" ? await subject() : subject,
    );
    if (made.bodyUsed) {
      return new CannotEvaluate("Its body has already been read");
    }
    const actual = await made.clone().text();
    return including.test(actual, part) || new Mismatch(() => [], { actual });
  },
  claim: (part) => `include ${show(part)} as the body of a response`,
};

/**
 * Checks that the body of a response includes a text. It reads a clone, so the
 * body can still be read.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertHttpBodyIncludes } from "@falsework/assert";
 *
 * await assertHttpBodyIncludes(new Response("hello, world"), "world");
 * ```
 */
export async function assertHttpBodyIncludes(
  actual: Response | ResponseMaker,
  expected: string,
  message?: Message,
  ...args: unknown[]
): Promise<void> {
  await runAsync(
    assertHttpBodyIncludes,
    bodyIncluding,
    message,
    args,
    actual,
    expected,
  );
}

/**
 * The opposite of `assertHttpBodyIncludes`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertHttpBodyNotIncludes } from "@falsework/assert";
 *
 * await assertHttpBodyNotIncludes(() => new Response("ok"), "stack trace");
 * ```
 */
export async function assertHttpBodyNotIncludes(
  actual: Response | ResponseMaker,
  unexpected: string,
  message?: Message,
  ...args: unknown[]
): Promise<void> {
  await runAsync(
    assertHttpBodyNotIncludes,
    bodyIncluding,
    message,
    args,
    actual,
    unexpected,
    undefined,
    true,
  );
}

function headerOf(subject: unknown, name: string): string | null {
  const headers = isObject(subject) && subject["headers"] || subject;
  if (builtinOf(headers) !== "Headers") {
    throw needs("Headers, a Request or a Response", subject);
  }
  return (headers as Headers).get(name);
}

export const header: Check<string, string | RegExp | undefined> = {
  test(actual, name, wanted) {
    const value = headerOf(actual, name);
    if (value === null || wanted === undefined) return value !== null;
    return typeof wanted === "string"
      ? value === wanted
      : matching.test(value, wanted);
  },
  claim: (name, wanted) =>
    `have the header ${show(name)}${
      wanted === undefined ? "" : ` as ${show(wanted)}`
    }`,
  details: (actual, name) => [`That header is ${show(headerOf(actual, name))}`],
  keyed: true,
};
