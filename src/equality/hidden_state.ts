// What a class's getters and views show of an instance that its keys do not:
// `#private` fields, and state in a WeakMap.

import { type Snapshot, snapshot } from "./snapshot.ts";
import { StandIns } from "./stand_in.ts";
import { isObject, type Keyed, type Shape } from "./types.ts";
import { ITEMS, readGetter, take, Thrown } from "./views.ts";

const SAMPLED_ITEMS = 1000;
const MOST_TRIES = 8;

/** The members that threw on a stand-in before reading any property, as `this.#x` does. They will for every instance. */
const alwaysHidden = /* @__PURE__ */ new WeakMap<Shape, Set<PropertyKey>>();
/** The instances that a getter or view has changed for good, with the error to throw if they are compared again. */
const changedByReading = /* @__PURE__ */ new WeakMap<object, Error>();

/** What an object holds, found without running its code. */
export function heldBy(value: Keyed): unknown[] {
  if (value instanceof Map || value instanceof Set) return [...value];
  if (value instanceof Date) return [+value];
  return ArrayBuffer.isView(value)
    ? Array.from(value as unknown as Uint8Array)
    : Reflect.ownKeys(value).map((key) =>
      key !== "stack" && Object.getOwnPropertyDescriptor(value, key)?.value
    );
}

/** Whether two runs of a member returned the same value, or objects of the same structure. Stand-ins count as their originals. */
function sameResult(a: unknown, b: unknown, ...runs: StandIns[]): boolean {
  if (Object.is(a, b)) return true;
  const original = (value: unknown) =>
    runs.reduce((value, standIns) => standIns.original(value), value);
  const pairs = [a, b], seen = new Set<unknown>();
  while (pairs.length) {
    const y = original(pairs.pop()), x = original(pairs.pop());
    if (Object.is(x, y) || seen.has(x)) continue;
    if (typeof x === "function" && typeof y === "function") continue;
    if (!isObject(x) || !isObject(y)) return false;
    seen.add(x);
    const xs = heldBy(x), ys = heldBy(y);
    if (xs.length !== ys.length) return false;
    xs.forEach((part, i) => pairs.push(part, ys[i]));
  }
  return true;
}

function sample(holder: Keyed, key: PropertyKey): unknown {
  const first = (items: Iterable<unknown>) => take(items, SAMPLED_ITEMS);
  return readGetter(holder, key, key === ITEMS ? first : undefined);
}

function tryOnStandIn(holder: Keyed, key: PropertyKey): [unknown, StandIns] {
  const standIns = new StandIns();
  const answer = sample(standIns.for(holder), key);
  // An async function rejects where another would throw.
  if (answer instanceof Promise && standIns.original(answer) === answer) {
    answer.catch(() => {});
  }
  return [answer, standIns];
}

function refuseChanged(holder: Keyed, key: PropertyKey): never {
  const name = typeof key === "symbol" ? key.description : key;
  const error = new TypeError(
    `reading the ${name} of this ${holder.constructor.name} changed it: give the class an equality of its own`,
  );
  changedByReading.set(holder, error);
  throw error;
}

type Reader = (key: PropertyKey, read?: typeof readGetter) => unknown;

/** Gives a function that runs a member on the instance itself, and undoes what it did to the visible state. */
function undoingReader(holder: Keyed): Reader {
  if (changedByReading.has(holder)) throw changedByReading.get(holder);
  let before: Snapshot | undefined;
  return (key, read = readGetter) => {
    before ??= snapshot(holder);
    const answer = read(holder, key);
    if (!before.restore()) refuseChanged(holder, key);
    return answer;
  };
}

/** Whether to read again because the clock has ticked since `time`. Never for an iterator: used up, it would give two empty lists. */
function mayRetry(key: PropertyKey, time: number, tries: number): boolean {
  return time !== Date.now() && key !== ITEMS && tries < MOST_TRIES;
}

/** Calls `read` until both its readings fall in one millisecond, since a member may use `Date.now()`. */
export function readTogether(
  key: PropertyKey,
  read: () => [unknown, unknown],
): [unknown, unknown] {
  for (let tries = 1;; tries++) {
    const time = Date.now(), pair = read();
    if (!mayRetry(key, time, tries)) return pair;
    // A slow member never fits in one millisecond, so accept readings that agree.
    if (Date.now() > time + 1 && sameResult(...pair)) return pair;
  }
}

/** Reads a getter or view of a user's class. It throws if that leaves a change behind. */
export function readMember(holder: Keyed, key: PropertyKey): unknown {
  const undoing = undoingReader(holder);
  const [first, second] = readTogether(
    key,
    () => [undoing(key), undoing(key)],
  );
  // A change to hidden state cannot be undone, but it makes the second reading differ.
  if (!sameResult(first, second)) refuseChanged(holder, key);
  if (first instanceof Promise && first !== second) {
    Promise.allSettled([first, second]);
  }
  // A getter that returns a new function each time is a bound method, not state.
  return typeof first === "function" && first !== second ? undefined : first;
}

function canUndo(
  holder: Keyed,
  { written, isIrreversible }: StandIns,
): boolean {
  const held = written.size ? snapshot(holder).objects : written;
  return !isIrreversible && [...written].every((object) => held.has(object));
}

function showsHiddenState(
  holder: Keyed,
  key: PropertyKey,
  shape: Shape,
  undoing: Reader,
  tries = 1,
): boolean {
  if (alwaysHidden.get(shape)?.has(key)) return true;
  const [answer, standIns] = tryOnStandIn(holder, key);
  if (standIns.wentTooDeep) return false;
  const threw = answer instanceof Thrown;
  if (threw && !standIns.didRead) {
    alwaysHidden.set(shape, new Set(alwaysHidden.get(shape)).add(key));
    return true;
  }
  if (answer instanceof Promise) return false;
  if (!canUndo(holder, standIns)) return threw || answer === undefined;
  // State in a WeakMap is `undefined` for the stand-in, which need not throw, so compare with the real result.
  const time = Date.now(), real = undoing(key, sample);
  if (sameResult(answer, real, standIns)) return false;
  // A result that differs between two stand-ins comes from the clock or a random number, not from the instance.
  const [again, others] = tryOnStandIn(holder, key);
  if (!sameResult(answer, again, standIns, others)) return false;
  // Built-in code such as `util.inspect` may treat a Proxy differently, so try a plain copy too.
  const copy = Object.create(
    Object.getPrototypeOf(holder),
    Object.getOwnPropertyDescriptors(holder),
  );
  const isFromKeys = sameResult(
    real,
    undoing(key, () => sample(copy, key)),
  );
  const isSteady = isFromKeys || sameResult(real, undoing(key, sample));
  // A difference may have come from a tick of the clock.
  if (!isFromKeys && mayRetry(key, time, tries)) {
    return showsHiddenState(holder, key, shape, undoing, tries + 1);
  }
  if (!isSteady) refuseChanged(holder, key);
  return !isFromKeys;
}

/** The getters and views of a user's class that show more of `holder` than its keys do. */
export function hiddenKeys(holder: Keyed, shape: Shape): PropertyKey[] {
  const undoing = undoingReader(holder);
  return shape.members.filter((key) =>
    !Object.hasOwn(holder, key) && showsHiddenState(holder, key, shape, undoing)
  );
}
