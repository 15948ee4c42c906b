// The commonest checks call their test directly and leave `runCheck` to the
// failing case: a call site of their own lets the engine inline the test. Only
// a test that has no effects and cannot throw may be run twice like that.

import { deepEqual } from "../equality/compare.ts";
import { isInstance, isObject } from "../equality/shape.ts";
import type { Message } from "../report/error.ts";
import { type Failure, raise } from "../report/failure.ts";
import { show, typeName } from "../report/show.ts";
import { type Check, needs, runCheck, runNegated } from "./check.ts";
import { gate } from "./gate.ts";
import { itemsOf, wantedItems } from "./items.ts";
import { openChain } from "./open_chain.ts";
import { signOf } from "./numbers.ts";
import type {
  AbstractConstructor,
  Class,
  Falsy,
  TemporalValue,
  TypeNames,
} from "./types.ts";

const passed = gate, open = openChain;

export const truthy: Check = {
  test: (actual) => !!actual,
  claim: () => "be truthy",
};

/** Keeps `runCheck` out of a bundle that uses only `assert`. The only truthy value that fails is a misused chain. */
function falsyFailure(actual: unknown): Failure {
  const sentence = () =>
    actual ? open.advice! : `Expected ${show(actual)} to be truthy`;
  return { entry: assert, actual, sentence };
}

/**
 * Checks that a condition is truthy, and narrows by it.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assert } from "@falsework/assert";
 *
 * const port: unknown = 8080;
 * assert(typeof port === "number", "port is a number");
 * port.toFixed();
 * ```
 */
export function assert(
  condition: unknown,
  message?: Message,
  ...args: unknown[]
): asserts condition {
  const isChain = typeof condition === "object" && condition === open.chain;
  if (!passed(!isChain && condition)) {
    raise(falsyFailure(condition), message, args);
  }
}

/**
 * Marks a case that the tests must reach. It never throws: `falsework audit`
 * fails unless the condition was truthy at least once.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertSometimes } from "@falsework/assert";
 *
 * function evict(cache: Map<string, unknown>, room: number): void {
 *   assertSometimes(cache.size > room, "the cache overflows");
 * }
 * evict(new Map(), 8);
 * ```
 */
export function assertSometimes(
  condition: unknown,
  message?: Message,
  ...args: unknown[]
): void;
// The audit reads the condition where it is written, so nothing is left to do here.
export function assertSometimes(): void {}

export const falsy: Check = {
  test: (actual) => !actual,
  claim: () => "be falsy",
};

/**
 * Checks that a condition is falsy.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertFalse } from "@falsework/assert";
 *
 * assertFalse([1, 2].includes(3));
 * ```
 */
export function assertFalse(
  condition: unknown,
  message?: Message,
  ...args: unknown[]
): asserts condition is Falsy {
  if (!passed(!condition)) {
    runCheck(assertFalse, falsy, message, args, condition);
  }
}

export const isTrue: Check = {
  test: (actual) => actual === true,
  claim: () => "be true",
};

/**
 * Checks that a value is `true` itself, not merely truthy.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertTrue } from "@falsework/assert";
 *
 * assertTrue([1, 2].includes(2));
 * ```
 */
export function assertTrue(
  actual: unknown,
  message?: Message,
  ...args: unknown[]
): asserts actual is true {
  if (!passed(actual === true)) {
    runCheck(assertTrue, isTrue, message, args, actual);
  }
}

export const isFalse: Check = {
  test: (actual) => actual === false,
  claim: () => "be false",
};

function isNullish(value: unknown): boolean {
  return value === null || value === undefined;
}

/** The fast path of `assertExists`: false for `null`, `undefined` and a misused chain. */
function isPresent(value: unknown): boolean {
  return typeof value === "object"
    ? value !== null && value !== open.chain
    : value !== undefined;
}

export const nullish: Check = {
  test: isNullish,
  claim: () => "be null or undefined",
};

/**
 * Checks that a value is neither `null` nor `undefined`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertExists } from "@falsework/assert";
 *
 * const name = new Map([[1, "Ada"]]).get(1);
 * assertExists(name);
 * name.toUpperCase();
 * ```
 */
export function assertExists<T>(
  actual: T,
  message?: Message,
  ...args: unknown[]
): asserts actual is NonNullable<T> {
  if (!passed(isPresent(actual))) {
    runNegated(assertExists, nullish, message, args, actual);
  }
}

/**
 * A checked `value!`. It returns the value in every build.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assumeExists } from "@falsework/assert";
 *
 * const last = assumeExists([1, 2].at(-1));
 * last.toFixed();
 * ```
 */
export function assumeExists<T>(
  value: T,
  message?: Message,
  ...args: unknown[]
): NonNullable<T> {
  if (!passed(isPresent(value))) {
    runNegated(assumeExists, nullish, message, args, value);
  }
  return value!;
}

/**
 * Checks that a value is `null` or `undefined`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertNullish } from "@falsework/assert";
 *
 * assertNullish(new Map().get("absent"));
 * ```
 */
export function assertNullish(
  actual: unknown,
  message?: Message,
  ...args: unknown[]
): asserts actual is null | undefined {
  if (!passed(isNullish(actual))) {
    runCheck(assertNullish, nullish, message, args, actual);
  }
}

export const zero: Check = {
  test: (actual) =>
    actual ? isObject(actual) && signOf(actual) === 0 : actual === actual,
  claim: () => "be a zero value",
};

/**
 * Checks that a value is `0`, `0n`, `""`, `false`, `null`, `undefined` or an
 * empty `Temporal.Duration`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertZero } from "@falsework/assert";
 *
 * assertZero([].length);
 * ```
 */
export function assertZero(
  actual: unknown,
  message?: Message,
  ...args: unknown[]
): asserts actual is Falsy | TemporalValue<"Duration"> {
  if (!zero.test(actual)) runCheck(assertZero, zero, message, args, actual);
}

/**
 * The opposite of `assertZero`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertNotZero } from "@falsework/assert";
 *
 * assertNotZero("Ada");
 * ```
 */
export function assertNotZero<T>(
  actual: T,
  message?: Message,
  ...args: unknown[]
): asserts actual is Exclude<T, Falsy> {
  if (zero.test(actual) || actual === open.chain) {
    runNegated(assertNotZero, zero, message, args, actual);
  }
}

export const typeOf: Check<string> = {
  // deno-lint-ignore valid-typeof
  test: (actual, type) => typeof actual === type,
  claim: (type) => `be of type ${typeof type === "string" ? type : show(type)}`,
  details: (actual) => [`Its type is ${typeof actual}`],
};

/**
 * Checks what `typeof` gives.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertTypeOf } from "@falsework/assert";
 *
 * const id: unknown = "a1";
 * assertTypeOf(id, "string");
 * id.toUpperCase();
 * ```
 */
export function assertTypeOf<Name extends keyof TypeNames>(
  actual: unknown,
  type: Name,
  message?: Message,
  ...args: unknown[]
): asserts actual is TypeNames[Name] {
  if (
    !typeOf.test(actual, type) || type === "object" && actual === open.chain
  ) {
    runCheck(assertTypeOf, typeOf, message, args, actual, type);
  }
}

/** A class's name, for a claim. */
export function className(type: unknown): string {
  return typeof type === "function" && type.name || show(type);
}

export const instanceOf: Check<Class> = {
  test: (actual, type) =>
    typeof type === "function"
      ? isInstance(actual, type)
      : needs("a class", type),
  claim: (type) => `be an instance of ${className(type)}`,
  details: (actual, type) => [
    typeName(actual) === type.name
      ? "It is of another class with the same name"
      : `Its type is ${typeName(actual)}`,
  ],
};

/**
 * Checks that a value is an instance of a class.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertInstanceOf } from "@falsework/assert";
 *
 * const when: unknown = new Date();
 * assertInstanceOf(when, Date);
 * when.getTime();
 * ```
 */
export function assertInstanceOf<T extends AbstractConstructor>(
  actual: unknown,
  type: T,
  message?: Message,
  ...args: unknown[]
): asserts actual is InstanceType<T> {
  runCheck(assertInstanceOf, instanceOf, message, args, actual, type);
}

/**
 * Checks that a value is not an instance of a class.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertNotInstanceOf } from "@falsework/assert";
 *
 * assertNotInstanceOf("done", Error);
 * ```
 */
export function assertNotInstanceOf<A, T>(
  actual: A,
  type: Class<T>,
  message?: Message,
  ...args: unknown[]
): asserts actual is Exclude<A, T> {
  runNegated(assertNotInstanceOf, instanceOf, message, args, actual, type);
}

function missingMethods(actual: unknown, names: PropertyKey[]): PropertyKey[] {
  const holder = actual as Record<PropertyKey, unknown> | undefined;
  return names.filter((name) => typeof holder?.[name] !== "function");
}

export const implementing: Check<PropertyKey[]> = {
  test: (actual, names) => !missingMethods(actual, names).length,
  claim: (names) => `have the methods ${show(names)}`,
  details: (
    actual,
    names,
  ) => [`Missing: ${show(missingMethods(actual, names))}`],
};

/**
 * Checks that a value has a method of each name.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertImplements } from "@falsework/assert";
 *
 * const store: unknown = new Map();
 * assertImplements(store, ["get", "set"]);
 * store.set("a", 1);
 * ```
 */
export function assertImplements<const Name extends PropertyKey>(
  actual: unknown,
  methods: readonly Name[],
  message?: Message,
  ...args: unknown[]
): asserts actual is Record<Name, (...args: unknown[]) => unknown> {
  runCheck(assertImplements, implementing, message, args, actual, methods);
}

export const oneOf: Check<unknown> = {
  test: (actual, options) =>
    (typeof actual === "string" && [...actual].length === 1
      ? itemsOf
      : wantedItems)(options).some((option) => deepEqual(actual, option)),
  claim: (options) => `be one of ${show(options)}`,
};

/**
 * Checks that a value deeply equals one of the options.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertOneOf } from "@falsework/assert";
 *
 * const method: string = "GET";
 * assertOneOf(method, ["GET", "HEAD"]);
 * ```
 */
export function assertOneOf<const T>(
  actual: unknown,
  options: readonly T[] | ReadonlySet<T>,
  message?: Message,
  ...args: unknown[]
): asserts actual is T {
  runCheck(assertOneOf, oneOf, message, args, actual, options);
}

export const array: Check = {
  test: (actual) => Array.isArray(actual),
  claim: () => "be an array",
};

export const numberNotNaN: Check = {
  test: (actual) => typeof actual === "number" && actual === actual,
  claim: () => "be a number",
};
