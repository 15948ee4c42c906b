import { Aligner, type Edit } from "./alignment.ts";
import { Assumptions, Pairs } from "./assumptions.ts";
import { deepEqual, userVerdict } from "./compare.ts";
import { GetterGuard, readGetter } from "./getters.ts";
import { withoutBookkeeping } from "./libraries.ts";
import {
  enumerableKeys,
  isObject,
  type Keyed,
  sameClass,
  shapeOf,
} from "./shape.ts";
import { Tally, unpaired } from "./tally.ts";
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
}

type Places = Iterable<Place>;

// Matching two cycles visits as many pairs as the product of their lengths.
// Equality settles most such cases in linear time, and a limit ends the rest.
const MAYBE_CYCLIC = 1000;
const SHORTCUTS = 20;
const DEEPEST_PATTERN = 200_000;

/**
 * Where two values differ, in reading order. With `partial`, only what
 * `expected` mentions counts, and no difference means a match.
 */
export function* differences(
  actual: unknown,
  expected: unknown,
  partial: boolean,
): Generator<Place, void> {
  // Matching is not transitive, so only equality may skip a pair by inference.
  const seen = partial ? new Pairs() : new Assumptions();
  const guard = new GetterGuard();
  let shortcuts = partial ? SHORTCUTS : 0;
  const aligner = new Aligner();

  function* byKey(parent: Place, a: Keyed, b: Keyed): Places {
    const { kind, getters, keys, builtin } = shapeOf(b);
    const listed = kind === "array" || kind === "bytes";
    const named = (value: object) =>
      keys(value).filter((key) =>
        !listed || typeof key !== "string" || !/^(0|[1-9]\d*)$/.test(key)
      );
    const wanted = new Set(
      partial && keys === enumerableKeys && !builtin
        ? withoutBookkeeping(b, Reflect.ownKeys(b))
        : named(b),
    );
    const present = partial ? undefined : new Set(named(a));
    for (const key of new Set([...present ?? [], ...wanted, ...getters])) {
      const isGetter = getters.includes(key);
      if (partial && !(key in b) && !readerOf(key)) continue;
      const read = (holder: Keyed, has: boolean) =>
        isGetter ? readGetter(holder, key) : has ? holder[key] : ABSENT;
      const x = read(a, present ? present.has(key) : key in a);
      const y = read(b, wanted.has(key));
      if (x === y || guard.stopsAt(key, a, b, x, y)) continue;
      if (isGetter && isObject(x)) guard.count();
      yield { actual: x, expected: y, parent, via: "key", key };
    }
  }

  function* byIndex(parent: Place, a: unknown[], b: unknown[]): Places {
    const edits = partial ? undefined : aligner.edits(a, b);
    if (edits) return yield* edits.map((edit) => placeOf(edit, parent, a, b));
    const endA = partial ? Math.min(a.length, b.length) : a.length;
    const endB = b.length;
    const at = (list: unknown[], i: number, end: number) =>
      i < end && i in list ? list[i] : ABSENT;
    let found = false;
    for (const key of indices(a, b, Math.max(endA, endB))) {
      const x = at(a, key, endA), y = at(b, key, endB);
      found ||= x === ABSENT !== (y === ABSENT);
      if (x !== y) yield { actual: x, expected: y, parent, via: "key", key };
    }
    if (!found && endA !== endB) {
      const key = "length";
      yield { actual: a.length, expected: b.length, parent, via: "key", key };
    }
  }

  function* byMember(parent: Place, a: Set<unknown>, b: Set<unknown>): Places {
    const [extra, missing] = unpaired([...a], [...b]);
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
      if (!isObject(key)) yield place(key, a.has(key) ? a.get(key) : ABSENT, y);
    }
    for (const [key, x] of partial ? [] : a) {
      if (!isObject(key) && !b.has(key)) yield place(key, x, ABSENT);
    }
    const [extra, missing] = unpaired(
      [...a].filter(([key]) => isObject(key)),
      [...b].filter(([key]) => isObject(key)),
    );
    const spare = new Map(extra);
    const spareKeys = new Tally(spare.keys());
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
    if (a === b || Object.is(a, b)) continue;
    if (!isObject(a) || !isObject(b)) yield place;
    else if (!seen.has(a, b)) {
      seen.add(a, b);
      if (open.length === MAYBE_CYCLIC && shortcuts-- > 0 && deepEqual(a, b)) {
        continue;
      }
      if (partial && open.length > DEEPEST_PATTERN) {
        throw new RangeError(`the match went ${DEEPEST_PATTERN} levels deep`);
      }
      const verdict = userVerdict(a, b);
      if (verdict) continue;
      if (verdict === false || !canDescend(a, b, partial)) yield place;
      else open.push(inside(place, a as never, b as never)[Symbol.iterator]());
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

function canDescend(a: Keyed, b: Keyed, partial: boolean): boolean {
  const { kind, content, secret } = shapeOf(b);
  if (kind === "identity") return false;
  if (secret) return deepEqual(a, b);
  if (partial && kind === "object") return true;
  // A pattern may list the start of an array, but bytes are one value.
  if (partial && kind === "bytes") return deepEqual(a, b);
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
