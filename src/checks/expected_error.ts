// The ways to say which error is expected, for every check that takes one:
// a class, something else, or a class and then something else.

import { deepEqual } from "../equality/compare.ts";
import { matches } from "../equality/differences.ts";
import { isMatcher } from "../equality/matchers.ts";
import { builtinOf, enumerableKeys, isRegExp } from "../equality/shape.ts";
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

type ErrorTest = (error: unknown) => Verdict;

/** Whether `value` is an Error, of any realm. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || builtinOf(value) === "Error";
}

/** Whether `value` has a prototype for instances, and so may be a class. */
function mayBeClass(value: unknown): value is Class {
  return typeof value === "function" && isObject(value.prototype) &&
    !isMatcher(value);
}

/** Whether `value` is a bare `function`: an old kind of class, a predicate or a message. Only the error tells which. */
function isAmbiguous(value: unknown): value is Class {
  return mayBeClass(value) && isPlainObject(value.prototype) &&
    !!Object.getOwnPropertyDescriptor(value, "prototype")?.writable &&
    Reflect.ownKeys(value.prototype).length === 1;
}

function startsWithClass(first: unknown): boolean {
  return first === undefined || mayBeClass(first);
}

/** Whether `given` is a check's own message, where an expected error could stand too. */
function isMessage(given: unknown): boolean {
  if (isMatcher(given)) return false;
  if (typeof given === "function") return !given.length && !mayBeClass(given);
  if (!isPlainObject(given)) return typeof given === "string" || given === null;
  const keys = Object.keys(given), { message } = given;
  return keys.length > 0 &&
    keys.every((key) => MESSAGE_OPTIONS.includes(key)) &&
    !isObject(message) && !isMatcher(message);
}

/** Parts `(class, expected, message, …)` from `(expected, message, …)` and, if that `mayLead`, `(message, …)`. */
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
  if (!isAmbiguous(first) || isRegExp(second)) {
    return [a, b, message as Message, [...args, ...site]];
  }
  // If it is no class, a bare function is the message or stands before it.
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

/** An Error or a pattern, as a pattern in which a RegExp under a key also stands for the text that it matches. */
function patternOf(expected: Keyed): object {
  const keys = [
    ...isError(expected) ? ["name", "message"] : [],
    ...enumerableKeys(expected),
  ];
  if (!keys.length) {
    throw new CannotEvaluate(() => ["An empty pattern would accept any error"]);
  }
  const orText = (re: RegExp) => ({
    asymmetricMatch: (value: unknown) =>
      typeof value === "string" ? textFits(value, re) : deepEqual(value, re),
    toAsymmetricMatcher: () => show(re),
  });
  return Object.fromEntries(keys.map((key) => {
    const value = expected[key];
    return [key, isRegExp(value) ? orText(value) : value];
  }));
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
    // Jest and chai try the message, and Node the error as text.
    return (error) => messageFits(error, expected) || textFits(error, expected);
  }
  if (isMatcher(expected) || isObject(expected) && !Array.isArray(expected)) {
    const pattern = isMatcher(expected) ? expected : patternOf(expected);
    return (error) =>
      matches(error, pattern, AS_PATTERN) ||
      new Mismatch(() => describeDifferences(error, pattern, AS_PATTERN));
  }
  if (typeof expected !== "function") {
    throw needs("a class, RegExp, Error, pattern or predicate", expected);
  }
  const predicate = callable(expected);
  return (error) => predicateVerdict(predicate(error));
}

/** The test of a thrown value. It throws `CannotEvaluate` for a bad expectation, whether or not anything is thrown. */
export function errorTest(first: unknown, second: unknown): ErrorTest {
  if (!startsWithClass(first)) return testOf(first, false);
  const fits = testOf(second, true);
  return (error) => {
    if (!first || error instanceof (first as Class)) return fits(error);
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
    (second ? ` ${describe(second)}` : "");
}
