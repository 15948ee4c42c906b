import { Aligner, type Edit } from "./alignment.ts";
import { Assumptions, Pairs } from "./assumptions.ts";
import { compareAfresh, deepEqual } from "./compare.ts";
import { customVerdict } from "./custom_equality.ts";
import { GetterGuard, readBoth, readState, stateGetters } from "./getters.ts";
import { descriptionOf } from "./description.ts";
import { runSearch, unmatched } from "./matching.ts";
import { areNear, type Leniency } from "./leniency.ts";
import { holdsMatcher, isMatcher, type Issue, issuesOf } from "./matchers.ts";
import {
  enumerableKeys,
  isObject,
  type Keyed,
  sameClass,
  shapeOf,
  stateKeys,
} from "./shape.ts";
import { Multiset, unpaired } from "./multiset.ts";
import { readerOf } from "./views.ts";

/** Stands for the side on which a key, item or member does not exist. */
export const ABSENT: unique symbol = /* @__PURE__ */ Symbol("absent");

/** Two values at the same spot of the actual and the expected value. */
export interface Place {
  actual: unknown;
  expected: unknown;
  parent?: Place;
  /** How the parent leads here: by key, by Map key, or as a Set member. */
  via?: "key" | "entry" | "member";
  key?: unknown;
  /** For an item that only the expected list has: the actual item that it would precede. */
  before?: number;
  /** The issues that a matcher in the expected value found with the actual value. */
  issues?: Issue[];
}

type Places = Generator<Place, void>;

// Matching two cycles visits as many pairs as the product of their lengths.
// Equality settles most such cases in linear time, and a limit ends the rest.
const MAYBE_CYCLIC = 1000;
const SHORTCUTS = 20;
const DEEPEST_PATTERN = 200_000;
/** Members that need not be equal cannot be hashed, so each is tried against the others. */
const MOST_TRIALS = 1_000_000;

/** The state that `differences` shares with its nested calls. */
interface Nesting {
  /** Whether the caller needs only yes or no, so that lists need no aligning. */
  isVerdict: boolean;
  /** The Sets and Maps whose members are being paired. Meeting them again closes a cycle. */
  open: [object, object][];
  /** Is called for each pair of values. */
  step?: (() => void) | undefined;
}

/** Whether two values are as alike as `how` asks. */
export function matches(
  actual: unknown,
  expected: unknown,
  how: Leniency,
  open: Nesting["open"] = [],
  step?: () => void,
): boolean {
  const nesting = { isVerdict: true, open, step };
  const places = differences(actual, expected, how, nesting);
  if (places.next().done) return true;
  // Run the remaining matchers too, so that one that throws, such as an async schema, is always reported.
  if (how.partial && holdsMatcher(expected)) { for (const _ of places); }
  return false;
}

/** Where two values differ by more than `how` lets pass, in reading order. */
export function* differences(
  actual: unknown,
  expected: unknown,
  how: Leniency = {},
  nesting: Nesting = { isVerdict: false, open: [] },
): Places {
  const { partial = false, matchers, tolerance, ignores } = how;
  const forgives = tolerance !== undefined || !!ignores;
  const isLenient = forgives || partial || !!matchers;
  // Matching is not transitive, so only equality may skip a pair by inference.
  const seen = isLenient ? new Pairs() : new Assumptions();
  const guard = new GetterGuard();
  let shortcuts = isLenient ? SHORTCUTS : 0;
  const aligner = partial || nesting.isVerdict ? undefined : new Aligner(
    forgives
      ? (x, y, step) => matches(x, y, how, nesting.open, step)
      : undefined,
  );
  let found = 0, forgiven = 0;

  function isIgnored(key: unknown): boolean {
    return !!ignores?.(key) && ++forgiven > 0;
  }

  /** What is left of the members of two collections when those that match are paired off. */
  function leftOver<T>(a: object, b: object, xs: T[], ys: T[]): [T[], T[]] {
    const exact = unpaired(xs, ys), { open } = nesting;
    if (!exact[1].length) return exact;
    if (!forgives && !(matchers && holdsMatcher(exact[1]))) return exact;
    if (open.some(([x, y]) => x === a && y === b)) return [[], []];
    let trials = 0;
    open.push([a, b]);
    const enough = nesting.isVerdict ? 1 : Infinity;
    // A pattern may omit members of a Set or Map, but those that it lists must match in full.
    const whole = { ...how, partial: false };
    const [missing, extra] = runSearch(unmatched(ys, xs, enough), (y, x) => {
      if (++trials > MOST_TRIALS) {
        throw new RangeError(
          "a Set or Map has too many members to pair off under a tolerance, `ignore` or a matcher: compare sorted arrays",
        );
      }
      return isObject(y) || typeof y === "function"
        ? matches(x, y, whole, open, nesting.step)
        : x === y || Object.is(x, y) || areNear(x, y, tolerance ?? 0);
    });
    open.pop();
    forgiven++;
    return [extra, missing];
  }

  function* byKey(parent: Place, a: Keyed, b: Keyed): Places {
    const { kind, keys, builtin, members } = shapeOf(b);
    const foundBefore = found, forgivenBefore = forgiven;
    const listed = kind === "array" || kind === "bytes";
    const named = (value: object) =>
      keys(value).filter((key) =>
        !listed || typeof key !== "string" || !/^(0|[1-9]\d*)$/.test(key)
      );
    const wanted = new Set(
      partial && keys === enumerableKeys && !builtin
        ? stateKeys(b, Reflect.ownKeys(b))
        : named(b),
    );
    const present = partial ? undefined : new Set(named(a));
    const place = (key: PropertyKey, x: unknown, y: unknown): Place[] =>
      x === y || guard.stopsAt(key, a, b, x, y)
        ? []
        : [{ actual: x, expected: y, parent, via: "key", key }];
    const read = (holder: Keyed, key: PropertyKey, has: boolean) =>
      !has
        ? ABSENT
        : Object.hasOwn(holder, key)
        ? holder[key]
        : readState(holder, key);
    for (const key of new Set([...present ?? [], ...wanted])) {
      if (isIgnored(key)) continue;
      const isPresent = present ? present.has(key) : key in a;
      yield* place(key, read(a, key, isPresent), read(b, key, wanted.has(key)));
    }

    // A view, or a getter that builds a new object, may repeat a difference. Those are compared only if none was found.
    const derived: [PropertyKey, unknown, unknown][] = [];
    for (const key of stateGetters(b, a)) {
      if (wanted.has(key) || partial && !(key in b) && !readerOf(key)) continue;
      if (isIgnored(key)) continue;
      const [x, y] = readBoth(a, b, key);
      if (isObject(x)) guard.count();
      if (
        members.includes(key) &&
        (readerOf(key) || isObject(x) && x !== readState(a, key))
      ) derived.push([key, x, y]);
      else yield* place(key, x, y);
    }
    for (const [key, x, y] of derived) {
      // A string such as `toString()` would still show the differences that `tolerance` or `ignore` let pass.
      if (typeof x === "string" && forgiven > forgivenBefore) continue;
      if (found === foundBefore) yield* place(key, x, y);
    }
  }

  function* byIndex(parent: Place, a: unknown[], b: unknown[]): Places {
    const edits = aligner?.edits(a, b);
    if (edits) return yield* edits.map((edit) => placeOf(edit, parent, a, b));
    const endA = partial ? Math.min(a.length, b.length) : a.length;
    const endB = b.length;
    const at = (list: unknown[], i: number, end: number) =>
      i < end && i in list ? list[i] : ABSENT;
    let isUneven = false;
    for (const key of indices(a, b, Math.max(endA, endB))) {
      const x = at(a, key, endA), y = at(b, key, endB);
      isUneven ||= x === ABSENT !== (y === ABSENT);
      if (x !== y) yield { actual: x, expected: y, parent, via: "key", key };
    }
    if (!isUneven && endA !== endB) {
      const key = "length";
      yield { actual: a.length, expected: b.length, parent, via: "key", key };
    }
  }

  function* byMember(parent: Place, a: Set<unknown>, b: Set<unknown>): Places {
    const [extra, missing] = leftOver(a, b, [...a], [...b]);
    for (const actual of partial ? [] : extra) {
      yield { actual, expected: ABSENT, parent, via: "member" };
    }
    for (const expected of missing) {
      yield { actual: ABSENT, expected, parent, via: "member" };
    }
  }

  function* byEntry(
    parent: Place,
    a: Map<unknown, unknown>,
    b: Map<unknown, unknown>,
  ): Places {
    const place = (key: unknown, actual: unknown, expected: unknown): Place => (
      { actual, expected, parent, via: "entry", key }
    );
    for (const [key, y] of b) {
      if (isObject(key) || isIgnored(key)) continue;
      yield place(key, a.has(key) ? a.get(key) : ABSENT, y);
    }
    for (const [key, x] of partial ? [] : a) {
      if (isObject(key) || b.has(key) || isIgnored(key)) continue;
      yield place(key, x, ABSENT);
    }
    const [extra, missing] = leftOver(
      a,
      b,
      [...a].filter(([key]) => isObject(key)),
      [...b].filter(([key]) => isObject(key)),
    );
    const spare = new Map(extra);
    const spareKeys = new Multiset(spare.keys());
    for (const [key, y] of missing) {
      const twin = spare.has(key) ? key : spareKeys.get(key)?.value;
      yield place(key, spare.has(twin) ? spare.get(twin) : ABSENT, y);
      spare.delete(twin);
    }
    for (const [key, x] of partial ? [] : spare) yield place(key, x, ABSENT);
  }

  function* inside(place: Place, a: never, b: never): Places {
    const { kind } = shapeOf(b);
    if (kind === "array" || kind === "bytes") yield* byIndex(place, a, b);
    if (kind === "set") yield* byMember(place, a, b);
    if (kind === "map") yield* byEntry(place, a, b);
    yield* byKey(place, a, b);
  }

  const open: Iterator<Place>[] = [[{ actual, expected }].values()];
  while (open.length) {
    const { done, value: place } = open.at(-1)!.next();
    if (done) {
      open.pop();
      continue;
    }
    const { actual: a, expected: b } = place;
    nesting.step?.();
    if (a === b || Object.is(a, b)) continue;
    if (tolerance !== undefined && areNear(a, b, tolerance)) forgiven++;
    else if (matchers && a !== ABSENT && isMatcher(b)) {
      const issues = issuesOf(b, a);
      if (issues) found++, yield { ...place, issues };
    } else if (!isObject(a) || !isObject(b)) found++, yield place;
    else if (!seen.has(a, b)) {
      seen.add(a, b);
      if (open.length === MAYBE_CYCLIC && shortcuts-- > 0 && deepEqual(a, b)) {
        continue;
      }
      if (isLenient && open.length > DEEPEST_PATTERN) {
        throw new RangeError(`the match went ${DEEPEST_PATTERN} levels deep`);
      }
      const verdict = customVerdict(a, b, compareAfresh);
      if (verdict) continue;
      if (verdict === false || !canDescend(a, b, how, forgives)) {
        found++, yield place;
      } else open.push(inside(place, a as never, b as never));
    }
  }
}

function placeOf(edit: Edit, parent: Place, a: unknown[], b: unknown[]): Place {
  const { kind, inActual, inExpected } = edit;
  const expected = kind === "removed" ? ABSENT : b[inExpected];
  const place = { expected, parent, via: "key" } as const;
  return kind === "added"
    ? { ...place, actual: ABSENT, key: inExpected, before: inActual }
    : { ...place, actual: a[inActual], key: inActual };
}

/** Whether two unequal instances print as different primitives, as two Decimals do. The diff then names none of their fields. */
function differAsScalars(a: Keyed, b: Keyed): boolean {
  if (!sameClass(a, b)) return false;
  const [x, y] = [a, b].map((value) =>
    descriptionOf(value, (part) => isObject(part) ? "" : String(part))?.value
  );
  return x !== y &&
    [x, y].every((scalar) => scalar !== undefined && !isObject(scalar)) &&
    !deepEqual(a, b);
}

function canDescend(
  a: Keyed,
  b: Keyed,
  how: Leniency,
  forgives: boolean,
): boolean {
  const { partial } = how;
  const { kind, content, secret, builtin, members } = shapeOf(b);
  if (kind === "identity") return false;
  if (secret) return deepEqual(a, b);
  // `tolerance` and `ignore` apply to such an instance's getters, but not to its fields, such as a Decimal's digits.
  if (!builtin && members.length && differAsScalars(a, b)) {
    return forgives && !Object.keys(b).length &&
      (!partial || matches(a, b, { ...how, partial: false }));
  }
  if (partial && kind === "object") return true;
  // A pattern may list the start of an array, but bytes are one value.
  if (partial && kind === "bytes") {
    return forgives
      ? sameClass(a, b) && a["length"] === b["length"]
      : deepEqual(a, b);
  }
  if (partial && !content) return shapeOf(a).kind === kind;
  return sameClass(a, b) &&
    (!content || deepEqual(content(a as never), content(b as never)));
}

// An array may be billions long and nearly all holes.
function* indices(a: unknown[], b: unknown[], end: number): Iterable<number> {
  let i = 0;
  for (; i < end && (i in a || i in b); i++) yield i;
  if (i === end) return;
  const rest = new Set([...Object.keys(a), ...Object.keys(b)].map(Number));
  yield* [...rest].filter((n) => n > i && n < end).sort((x, y) => x - y);
}
