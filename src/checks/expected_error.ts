// The ways to say which error is expected, for every check that takes one:
// a class, something else, or a class and then something else.

import { deepEqual } from "../equality/compare.ts";
import { matches } from "../equality/differences.ts";
import { isMatcher } from "../equality/matchers.ts";
import {
  enumerableKeys,
  inThisRealm,
  isError,
  isInstance,
  isRegExp,
} from "../equality/shape.ts";
import { isObject, isPlainObject, type Keyed } from "../equality/types.ts";
import { describeDifferences } from "../report/diff.ts";
import type { Message } from "../report/error.ts";
import { show } from "../report/show.ts";
import { siteIndex } from "../report/site.ts";
import { showCondition } from "../report/source.ts";
import {
  type Arguments,
  callable,
  CannotEvaluate,
  MESSAGE_OPTIONS,
  Mismatch,
  needs,
  synchronous,
  type Verdict,
} from "./check.ts";
import { AS_PATTERN } from "./equals.ts";
import type { Class } from "./types.ts";
import { className } from "./values.ts";

const DEEPEST_CAUSE = 8;

type ErrorTest = (error: unknown) => Verdict;

/** Whether `value` has a prototype for instances, and so may be a class. */
function mayBeClass(value: unknown): value is Class {
  return typeof value === "function" && isObject(value.prototype) &&
    !isMatcher(value);
}

/** Whether `value` is a plain `function`, which may be an ES5 class, a predicate or a lazy message. The thrown error decides. */
function isAmbiguous(value: unknown): value is Class {
  return mayBeClass(value) && isPlainObject(value.prototype) &&
    !!Object.getOwnPropertyDescriptor(value, "prototype")?.writable &&
    Reflect.ownKeys(value.prototype).length === 1;
}

function startsWithClass(first: unknown): boolean {
  return first === undefined || mayBeClass(first);
}

/** Whether a `cause` holds a RegExp or a matcher, which makes its object a pattern and not message options. */
function describesCause(cause: unknown, depth = 0): boolean {
  return isRegExp(cause) || isMatcher(cause) ||
    isPlainObject(cause) && depth < DEEPEST_CAUSE &&
      Object.values(cause).some((part) => describesCause(part, depth + 1));
}

/** Whether `given` is the check's message, in a position that also accepts an expected error. */
function isMessage(given: unknown): boolean {
  if (isMatcher(given)) return false;
  if (typeof given === "function") return !given.length && !mayBeClass(given);
  if (!isPlainObject(given)) return typeof given === "string" || given === null;
  const keys = Object.keys(given), { message, cause } = given;
  return keys.length > 0 &&
    keys.every((key) => MESSAGE_OPTIONS.includes(key)) &&
    !isObject(message) && !isMatcher(message) && !describesCause(cause);
}

/** Refuses an error class or a RegExp that was passed as the message or its argument, as in `(f, "text", RangeError)`. */
function misplaced(
  message: unknown,
  next: unknown,
): CannotEvaluate | undefined {
  const isFormat = typeof message === "string" && /%[sdifoOj]/.test(message);
  const stray = [message, !isFormat && next].find((given) =>
    isRegExp(given) ||
    mayBeClass(given) && (given === Error || isError(given.prototype))
  );
  return stray === undefined ? stray : new CannotEvaluate(() => [
    `${
      show(stray)
    } is in the place of the check's message. Give the class first, then what else is expected, then the message`,
  ]);
}

/** Splits `(class, expected, message, …)` or `(expected, message, …)`. With `mayLead`, also `(message, …)`. */
export function splitArguments(all: unknown[], mayLead = false): Arguments {
  const given = all.slice(0, siteIndex(all)), [first, second] = given;
  const taken = mayLead && isMessage(first)
    ? 0
    : startsWithClass(first) || typeof first === "string"
    ? 2
    : 1;
  const [message, ...args] = given.slice(taken);
  const [a, b] = given.slice(0, taken);
  const site = all.slice(given.length);
  const refusal = misplaced(message, !taken && args[0]);
  if (refusal) return [undefined, refusal, undefined, site];
  if (!isAmbiguous(first) || isRegExp(second)) {
    return [a, b, message as Message, [...args, ...site]];
  }
  // If the plain `function` is no class, it is the message (no parameter) or a predicate before the message.
  const [own, ...rest] = given.slice(first.length ? 1 : 0);
  return [a, b, own as Message, [
    ...rest.filter((arg) => arg !== undefined),
    ...site,
  ]];
}

// deno-lint-ignore no-control-regex
const TERMINAL_STYLE = /\x1b\[[\d;]*[A-Za-z]/g;

function textFits(text: unknown, wanted: string | RegExp): boolean {
  const plain = String(text).replace(TERMINAL_STYLE, "");
  return typeof wanted === "string"
    ? plain.includes(wanted.replace(TERMINAL_STYLE, ""))
    : plain.search(wanted) >= 0;
}

/** Whether an error's message includes the text, or matches the RegExp. */
export function messageFits(error: unknown, wanted: unknown): boolean {
  if (typeof wanted !== "string" && !isRegExp(wanted)) {
    throw needs("a string or RegExp", wanted);
  }
  return isError(error) && textFits(error.message, wanted);
}

/** The parts that an expected Error has beside its enumerable keys. */
function errorKeys(expected: Keyed): string[] {
  const own = ["cause", "errors"].filter((key) => expected[key] !== undefined);
  return isError(expected) ? ["name", "message", ...own] : [];
}

/** A matcher that accepts an equal RegExp, a string that `re` matches, or an error whose message it matches. */
function regExpMatcher(re: RegExp): object {
  return {
    asymmetricMatch: (value: unknown) =>
      typeof value === "string" || isError(value)
        ? messageFits(value, re) || textFits(value, re)
        : deepEqual(value, re),
    toAsymmetricMatcher: () => show(re),
  };
}

/** An Error or a pattern, as a pattern. Its `cause` is read by the same rules. */
function patternOf(expected: Keyed, depth = 0): object {
  const keys = [...errorKeys(expected), ...enumerableKeys(expected)];
  if (!keys.length && !depth) {
    throw new CannotEvaluate("An empty pattern would accept any error");
  }
  return Object.fromEntries(keys.map((key) => {
    const value = expected[key];
    if (isRegExp(value)) return [key, regExpMatcher(value)];
    const isCause = key === "cause" && depth < DEEPEST_CAUSE &&
      (isPlainObject(value) || isError(value)) && !isMatcher(value);
    return [key, isCause ? patternOf(Object(value), depth + 1) : value];
  }));
}

/** Whether an error is an instance of the expected Error's class, and likewise down both chains of `cause`. */
function classesFit(error: unknown, expected: unknown, depth = 0): Verdict {
  if (!isObject(expected) || depth > DEEPEST_CAUSE) return true;
  const type = isError(expected) &&
    inThisRealm(Object.getPrototypeOf(expected)).constructor as Class;
  if (!type || isInstance(error, type)) {
    return classesFit(Object(error).cause, expected["cause"], depth + 1);
  }
  return new Mismatch(
    () => [`${show(error)} is not an instance of ${className(type)}`],
  );
}

function predicateVerdict(result: unknown): Verdict {
  if (typeof synchronous(result) === "boolean") return result as boolean;
  const lines = () => [`The predicate gave ${show(result)}, and not true`];
  return result ? new CannotEvaluate(lines) : new Mismatch(lines);
}

function testOf(expected: unknown, followsClass: boolean): ErrorTest {
  if (followsClass) {
    if (expected === undefined || expected === null || expected === "") {
      return () => true;
    }
    if (typeof expected === "string" || isRegExp(expected)) {
      return (error) => messageFits(error, expected);
    }
  } else if (isRegExp(expected)) {
    // Jest and chai match `error.message`, and `node:assert` matches `String(error)`.
    return (error) => messageFits(error, expected) || textFits(error, expected);
  }
  if (isMatcher(expected) || isObject(expected) && !Array.isArray(expected)) {
    const pattern = isMatcher(expected) ? expected : patternOf(expected);
    return (error) =>
      matches(error, pattern, AS_PATTERN)
        ? classesFit(error, expected)
        : new Mismatch(() => describeDifferences(error, pattern, AS_PATTERN));
  }
  if (typeof expected !== "function") {
    throw needs("a class, RegExp, Error, pattern or predicate", expected);
  }
  const predicate = callable(expected);
  return (error) => predicateVerdict(predicate(error));
}

/** The test of a thrown value. It throws `CannotEvaluate` for a bad expectation, whether or not anything is thrown. */
export function errorTest(first: unknown, second: unknown): ErrorTest {
  if (second instanceof CannotEvaluate) throw second;
  if (!startsWithClass(first)) return testOf(first, false);
  const fits = testOf(second, true);
  return (error) => {
    if (!first || isInstance(error, first as Class)) return fits(error);
    if (!isAmbiguous(first)) return false;
    const result: unknown = Reflect.apply(first, {}, [error]);
    return first.length ? predicateVerdict(result) : typeof result === "string";
  };
}

function describe(expected: unknown): string {
  if (typeof expected === "string") {
    return `whose message includes ${show(expected)}`;
  }
  if (isRegExp(expected)) return `whose message matches ${show(expected)}`;
  return typeof expected === "function" && !isMatcher(expected)
    ? `that satisfies ${showCondition(expected)}`
    : `like ${show(expected)}`;
}

/** Names the error that `errorTest` looks for. */
export function describeError(first: unknown, second: unknown): string {
  if (!startsWithClass(first)) return `an error ${describe(first)}`;
  if (isAmbiguous(first) && !first.name) return `an error ${describe(first)}`;
  return (first ? `an instance of ${className(first as Class)}` : "an error") +
    (second && !(second instanceof CannotEvaluate)
      ? ` ${describe(second)}`
      : "");
}
