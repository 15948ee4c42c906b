// What a class's getters and views show of an instance that its keys do not:
// `#private` fields, and state in a WeakMap.

import { type Snapshot, snapshot } from "./snapshot.ts";
import { StandIns } from "./stand_in.ts";
import { isObject, type Keyed, type Shape } from "./types.ts";
import { ITEMS, readGetter, take, Thrown } from "./views.ts";

const SAMPLED_ITEMS = 1000;
const MOST_TRIES = 8;

/** The members that failed on a stand-in before they looked at it, as they will for any instance. */
const alwaysHidden = /* @__PURE__ */ new WeakMap<Shape, Set<PropertyKey>>();
/** The instances that reading has changed. Reading on would give another verdict. */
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

/** Whether two runs of a member gave the same, or new objects that look the same. */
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

/** Whether the clock has ticked since `time`. An iterator gets no second try: once used up, it would agree with itself. */
function mayRetry(key: PropertyKey, time: number, tries: number): boolean {
  return time !== Date.now() && key !== ITEMS && tries < MOST_TRIES;
}

/** Takes two readings. A member may follow the clock, so it takes them again after a tick. */
export function readTogether(
  key: PropertyKey,
  read: () => [unknown, unknown],
): [unknown, unknown] {
  for (let tries = 1;; tries++) {
    const time = Date.now(), pair = read();
    if (!mayRetry(key, time, tries)) return pair;
    // A slow member sees a tick on every try.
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
  // A change to hidden state cannot be undone, but a second reading tells of it.
  if (!sameResult(first, second)) refuseChanged(holder, key);
  if (first instanceof Promise && first !== second) {
    Promise.allSettled([first, second]);
  }
  // A function that is made on each reading is a method, and no state.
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
  // A WeakMap gives the stand-in `undefined`, which a member may turn into anything.
  const time = Date.now(), real = undoing(key, sample);
  if (sameResult(answer, real, standIns)) return false;
  // What follows the clock or a random number is no state of the instance.
  const [again, others] = tryOnStandIn(holder, key);
  if (!sameResult(answer, again, standIns, others)) return false;
  // Built-in code, such as `util.inspect`, may have refused a Proxy where a copy will do.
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
