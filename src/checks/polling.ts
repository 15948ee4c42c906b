import { host } from "../platform.ts";
import type { Message } from "../report/error.ts";
import { collect } from "../report/settings.ts";
import { show } from "../report/show.ts";
import { answerOf } from "./callbacks.ts";
import {
  callable,
  CannotEvaluate,
  type Check,
  Mismatch,
  needs,
  runAsync,
  unknownOption,
  type Verdict,
} from "./check.ts";
import { evidence, type Outcome, settlementOf } from "./throws.ts";
import type { Answer, Callback, Idle, PollOptions } from "./types.ts";

const TIMEOUT = 1000;
const INTERVAL = 10;
const LONGEST_TIMER = 0x7fff_ffff;

/** What `promise` gives, or `undefined` after `ms`. It leaves no timer behind. */
async function within<T>(
  ms: number,
  promise?: Promise<T>,
): Promise<T | undefined> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    return await new Promise((resolve) => {
      timer = setTimeout(
        () => resolve(undefined),
        Math.min(Math.max(ms, 0), LONGEST_TIMER),
      );
      promise?.then(resolve);
    });
  } finally {
    clearTimeout(timer);
  }
}

/** Calls `fn` until its truthiness is `stopOn` or time is up. Passes if the last result was truthy. */
async function poll(
  fn: unknown,
  options: PollOptions | undefined,
  stopOn: boolean,
): Promise<Verdict> {
  const condition = callable(fn);
  if (options !== undefined && typeof options !== "object") {
    return needs("options", options);
  }
  const unknown = unknownOption(options, ["timeout", "interval"]);
  if (unknown) return unknown;
  const { timeout = TIMEOUT, interval = INTERVAL } = options ?? {};
  if (!(timeout >= 0 && interval >= 0)) {
    return needs("times of zero or more", options);
  }
  if (!host().setTimeout) {
    throw new CannotEvaluate("This runtime has no timers");
  }
  const clock = host().performance ?? Date;
  const deadline = clock.now() + timeout;
  const left = () => deadline - clock.now();
  const holds = ({ failed, value }: Outcome) => !failed && answerOf(value, []);
  let last: Outcome | undefined;
  let tries = 0;
  do {
    if (tries) await within(Math.min(interval, left()));
    const attempt = settlementOf(
      new Promise((resolve) => resolve(collect("silent", condition))),
    );
    const outcome = await within(left(), attempt);
    if (!outcome) break;
    last = outcome;
    tries++;
  } while (holds(last) !== stopOn && left() > 0);
  if (!last) return new Mismatch("Its first call did not settle in time");
  return holds(last) || evidence(last, `On try ${tries} it`);
}

const eventually: Check<PollOptions | undefined, void, Promise<Verdict>> = {
  test: (fn, options) => poll(fn, options, true),
  claim: (options) =>
    `give a truthy value within ${show(options?.timeout ?? TIMEOUT)} ms`,
};

/**
 * Checks that a condition becomes truthy in time. A try that throws or rejects
 * counts as "not yet".
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertEventually } from "@falsework/assert";
 *
 * let ready = false;
 * setTimeout(() => ready = true, 5);
 * await assertEventually(() => ready, { timeout: 5000, interval: 5 });
 * ```
 */
export async function assertEventually<
  Result extends Idle | PromiseLike<Idle> = never,
>(
  condition: Callback<[], Result> & Answer<Awaited<Result>>,
  options?: PollOptions,
  message?: Message,
  ...args: unknown[]
): Promise<void> {
  await runAsync(
    assertEventually,
    eventually,
    message,
    args,
    condition,
    options,
  );
}

const consistently: Check<PollOptions | undefined, void, Promise<Verdict>> = {
  test: (fn, options) => poll(fn, options, false),
  claim: (options) => `stay truthy for ${show(options?.timeout ?? TIMEOUT)} ms`,
};

/**
 * Checks that a condition is truthy on every try until the time is up.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertConsistently } from "@falsework/assert";
 *
 * const queue: string[] = [];
 * await assertConsistently(() => queue.length === 0, { timeout: 20 });
 * ```
 */
export async function assertConsistently<
  Result extends Idle | PromiseLike<Idle> = never,
>(
  condition: Callback<[], Result> & Answer<Awaited<Result>>,
  options?: PollOptions,
  message?: Message,
  ...args: unknown[]
): Promise<void> {
  await runAsync(
    assertConsistently,
    consistently,
    message,
    args,
    condition,
    options,
  );
}
