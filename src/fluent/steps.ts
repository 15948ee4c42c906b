import type { Check, Verdict } from "../checks/check.ts";
import * as contents from "../checks/contents.ts";
import * as equals from "../checks/equals.ts";
import * as errors from "../checks/errors.ts";
import * as files from "../checks/files.ts";
import * as http from "../checks/http.ts";
import { locked } from "../checks/locks.ts";
import * as numbers from "../checks/numbers.ts";
import * as order from "../checks/order.ts";
import * as paths from "../checks/paths.ts";
import * as predicates from "../checks/predicates.ts";
import { conforming } from "../checks/schema.ts";
import * as size from "../checks/size.ts";
import * as strings from "../checks/strings.ts";
import * as throws from "../checks/throws.ts";
import * as time from "../checks/time.ts";
import * as values from "../checks/values.ts";
import { unicodePattern } from "../unicode.ts";
import type { Chain, Rule, Structure, Validator } from "./types.ts";

/** A check as a step, which may ask for its opposite. */
export type Step<Result = Verdict> = Check<never, never, Result> & {
  opposite?: true;
};

// A subject of type `any` offers every step.
// deno-lint-ignore no-explicit-any
type Anything = any;
type StepName = Exclude<
  keyof Rule<Anything>,
  keyof Validator<unknown> | keyof Structure<unknown> | "has" | "each"
>;
type WaitingStepName = Exclude<keyof Chain<Anything>, keyof Rule<Anything>>;

function not<Result>(check: Step<Result>): Step<Result> {
  return { ...check, opposite: true };
}

/** The check behind each step. A function, so that a bundler can drop it. */
export function steps(): Record<StepName, Step> {
  const characters = size.counting(strings.characterCount, "character count");
  return {
    isEqualTo: equals.equalTo,
    isNotEqualTo: not(equals.equalTo),
    isSameAs: equals.sameAs,
    matchesObject: equals.objectMatch,
    isJsonEqualTo: equals.jsonEqualTo,
    fitsSchema: conforming,

    exists: not(values.nullish),
    isNullish: values.nullish,
    isTruthy: values.truthy,
    isFalsy: values.falsy,
    isTrue: values.isTrue,
    isFalse: values.isFalse,
    isZero: values.zero,
    isNotZero: not(values.zero),
    isOneOf: values.oneOf,
    isTypeOf: values.typeOf,
    isInstanceOf: values.instanceOf,
    hasMethods: values.implementing,
    printsAs: strings.printingAs,

    isGreaterThan: order.greaterThan,
    isGreaterThanOrEqualTo: order.atLeast,
    isLessThan: order.lessThan,
    isLessThanOrEqualTo: order.atMost,
    isInRange: order.inRange,
    isNotInRange: not(order.inRange),
    isIncreasing: order.increasing,
    isDecreasing: order.decreasing,
    isNonIncreasing: order.nonIncreasing,
    isNonDecreasing: order.nonDecreasing,

    isPositive: numbers.positive,
    isNegative: numbers.negative,
    isInteger: numbers.integer,
    isFinite: numbers.finite,
    isInfinite: numbers.infinite,
    isNaN: numbers.nan,
    isCloseTo: numbers.closeTo,
    isInEpsilon: numbers.inEpsilon,
    isIndexOf: numbers.indexOf,
    isAllCloseTo: numbers.allCloseTo,
    isWithinDuration: time.withinDuration,
    isInTimeZone: time.inTimeZone,

    isBlank: strings.blank,
    isNotBlank: not(strings.blank),
    startsWith: strings.startingWith,
    endsWith: strings.endingWith,
    startsWithAny: strings.startingWithAny,
    endsWithAny: strings.endingWithAny,
    matches: strings.matching,
    doesNotMatch: not(strings.matching),
    isEqualToIgnoringCase: strings.equalIgnoringCase,
    isLowerCase: strings.lowerCase,
    isUpperCase: strings.upperCase,
    isWord: strings.ofForm(
      unicodePattern("^(?![^]*--)\\p{L}[\\p{L}\\p{M}-]*(?<!-)$"),
      "a word",
    ),
    isAlphabetic: strings.ofForm(
      unicodePattern("^\\p{L}[\\p{L}\\p{M}]*$"),
      "letters only",
    ),
    isAlphanumeric: strings.ofForm(
      unicodePattern("^[\\p{L}\\p{M}\\p{N}]+$"),
      "letters and digits only",
    ),
    isNumeric: strings.ofForm(() => /^-?\d+(\.\d+)?$/, "a decimal number"),
    isAscii: strings.ofForm(unicodePattern("^\\p{ASCII}*$"), "ASCII only"),
    hasCharCount: characters.exactly,
    hasMinCharCount: characters.atLeast,
    hasMaxCharCount: characters.atMost,
    hasCharCountInRange: characters.between,

    isEmpty: size.empty,
    isNotEmpty: not(size.empty),
    hasLength: size.length.exactly,
    hasMinLength: size.length.atLeast,
    hasMaxLength: size.length.atMost,
    hasLengthInRange: size.length.between,
    hasDistinctCountInRange:
      size.counting(contents.distinctCount, "count of different items").between,

    contains: contents.containing,
    doesNotContain: not(contents.containing),
    containsAll: contents.containingAll,
    containsAny: contents.containingAny,
    containsNone: not(contents.containingAny),
    containsExactly: contents.sameSequence,
    containsExactlyInAnyOrder: contents.sameElements,
    containsExactlyMatching: predicates.pairedWithPredicates,
    containsMatching: predicates.some,
    containsOnlyMatching: predicates.every,
    isSubsetOf: contents.subsetOf,
    isSupersetOf: contents.supersetOf,
    isDisjointFrom: contents.disjointFrom,
    isUnique: contents.unique,
    hasKey: contents.havingKey,
    hasKeys: contents.havingKeys,
    hasValue: contents.containing,
    hasEntry: contents.havingEntry,

    isError: errors.anError,
    hasMessage: errors.withMessage,
    isCausedBy: errors.wrapping,
    isCausedByInstanceOf: errors.wrappingInstance,
    throws: throws.throwing(),
    doesNotThrow: throws.returning,

    isAbsolutePath: paths.absolutePath,
    isRelativePath: not(paths.absolutePath),
    hasFileName: paths.fileName,
    hasStem: paths.stem,
    hasExtension: paths.extension,
    startsWithPath: paths.startingWithPath,
    endsWithPath: paths.endingWithPath,
    existsOnDisk: files.onDisk,
    isFile: files.file,
    isDirectory: files.directory,
    isSymlink: files.symlink,

    isLocked: locked,
    isUnlocked: not(locked),
    hasStatus: http.status,
    hasHeader: http.header,
  };
}

/** The check behind each step that waits, and so ends a chain. */
export function waitingSteps(): Record<
  WaitingStepName,
  Step<Promise<Verdict>>
> {
  return {
    resolves: throws.resolving,
    resolvesTo: throws.resolvingTo,
    rejects: throws.rejecting(),
    isPending: throws.pending,
    isSettled: not(throws.pending),
    hasBodyIncluding: http.bodyIncluding,
  };
}
