import { Aligner, type Edit } from "./alignment.ts";
import { Assumptions, Pairs } from "./assumptions.ts";
import { deepEqual, userVerdict } from "./compare.ts";
import { GetterGuard, readState, stateGetters } from "./getters.ts";
import { descriptionOf } from "./description.ts";
import {
  enumerableKeys,
  isObject,
  type Keyed,
  sameClass,
  shapeOf,
  stateKeys,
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
  let found = 0;

  function* byKey(parent: Place, a: Keyed, b: Keyed): Places {
    const { kind, keys, builtin, members } = shapeOf(b);
    const foundBefore = found;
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
      const isPresent = present ? present.has(key) : key in a;
      yield* place(key, read(a, key, isPresent), read(b, key, wanted.has(key)));
    }

    // A view, and an object behind a class's getter, may show a known difference in another form.
    const retellings: [PropertyKey, unknown, unknown][] = [];
    for (const key of stateGetters(b, a)) {
      if (wanted.has(key) || partial && !(key in b) && !readerOf(key)) continue;
      const x = readState(a, key), y = readState(b, key);
      if (isObject(x)) guard.count();
      if (
        members.includes(key) &&
        (readerOf(key) || isObject(x) && x !== readState(a, key))
      ) retellings.push([key, x, y]);
      else yield* place(key, x, y);
    }
    for (const retelling of retellings) {
      if (found === foundBefore) yield* place(...retelling);
    }
  }

  function* byIndex(parent: Place, a: unknown[], b: unknown[]): Places {
    const edits = partial ? undefined : aligner.edits(a, b);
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
    if (!isObject(a) || !isObject(b)) found++, yield place;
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
      if (verdict === false || !canDescend(a, b, partial)) found++, yield place;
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

/** A value that shows itself in a word, such as a decimal number, has no parts worth naming. */
function differAsWholes(a: Keyed, b: Keyed): boolean {
  if (!sameClass(a, b)) return false;
  const [x, y] = [a, b].map((value) =>
    descriptionOf(value, (part) => isObject(part) ? "" : String(part))?.value
  );
  return x !== y &&
    [x, y].every((word) => word !== undefined && !isObject(word)) &&
    !deepEqual(a, b);
}

function canDescend(a: Keyed, b: Keyed, partial: boolean): boolean {
  const { kind, content, secret, builtin, members } = shapeOf(b);
  if (kind === "identity") return false;
  if (secret) return deepEqual(a, b);
  if (!builtin && members.length && differAsWholes(a, b)) return false;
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
