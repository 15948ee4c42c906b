// Snapshots the state that an argument can reach, and compares it after the argument has run.

import { Buffer } from "node:buffer";
import { types } from "node:util";
import { isContext } from "node:vm";
import { hiddenIn } from "./inspector.ts";
import { spiedMethods, watchCalls } from "./spies.ts";

/** A snapshot of one object: its properties, entries, private fields or closure variables. */
type Slots = Map<unknown, unknown>;

/** Variables that tools add, whose changes do not count: the explain transform's temporaries, and Istanbul's coverage counters. */
const ADDED_NAME = /^(_fw\w*|__falsework\w+|cov_[a-z\d]{8,})$/;

/** Slot keys for state that is not a property. The report prints their descriptions. */
export const BYTES: symbol = Symbol("the bytes"),
  LOCK: symbol = Symbol("the mutability");
const ORDER = Symbol("the order"), TIME = Symbol("the time");

/** The names of the globals that are not the program's. `openObserver` adds the runtime's. */
export const hostGlobals: Set<string> = new Set(["__falseworkAudit"]);

/** Saved before a spy can replace it. */
const weakGet = WeakMap.prototype.get;
const getters = new WeakSet<object>();
const identifierCache = new WeakMap<object, Set<string>>();

/** The identifiers in a function's source. */
function identifiersIn(fn: object): Set<string> {
  if (!identifierCache.has(fn)) {
    const text = Function.prototype.toString.call(fn);
    identifierCache.set(fn, new Set(text.match(/#?[\p{L}_$][\p{L}\d_$]*/gu)));
  }
  return identifierCache.get(fn)!;
}

/** Whether a function's source may call anything but a getter. */
function hasCall(fn: object): boolean {
  const body = Function.prototype.toString.call(fn).replace(/^get [^{]*/, "");
  return /[\p{L}\d_$)\].]\s*[(`]|\.\.\.|\bnew\b/u.test(body);
}

/** A property's value, without running a getter. */
function ownValue(object: object, key: PropertyKey) {
  const value = Object.getOwnPropertyDescriptor(object, key)?.value;
  return spiedMethods.get(value) ?? value;
}

/** The slots that can be read without the inspector, and without running any of the program's code. */
export function visibleSlots(object: object): Slots {
  const limit = 10_000, slots: Slots = new Map();
  if (!Object.isExtensible(object) && !types.isModuleNamespaceObject(object)) {
    slots.set(LOCK, `${Object.isSealed(object)} ${Object.isFrozen(object)}`);
  }
  if (types.isMap(object) || types.isSet(object)) {
    const { entries } = (types.isMap(object) ? Map : Set).prototype;
    for (const [key, value] of Reflect.apply(entries, object, [])) {
      if (slots.set(key, value).size >= limit) break;
    }
  } else if (types.isDate(object)) {
    slots.set(TIME, Date.prototype.getTime.call(object));
  } else if (ArrayBuffer.isView(object) || types.isAnyArrayBuffer(object)) {
    const { buffer = object, byteOffset } = object as Partial<Uint8Array>;
    const length = Math.min(object.byteLength, 100 * limit);
    const bytes = length &&
      Buffer.from(buffer as ArrayBuffer, byteOffset, length);
    slots.set(BYTES, bytes && bytes.toString("latin1"));
  } else {
    const isLong = Array.isArray(object) && object.length > limit;
    for (const key of isLong ? ["length"] : Reflect.ownKeys(object)) {
      // In sloppy mode, `fn.arguments` and `fn.caller` change with each call.
      if (
        typeof object === "function" && /^(arguments|caller)$/.test(String(key))
      ) continue;
      try {
        const { value, get } = Reflect.getOwnPropertyDescriptor(object, key)!;
        if (get) getters.add(get);
        slots.set(key, get ?? value);
      } catch { /* An export can be read only once its module has run. */ }
    }
  }
  return slots;
}

/** The scopes around a function, from the innermost to its realm's global object. */
function scopesIn(hidden: Slots): object[] {
  return Array.from(
    (hidden.get("[[Scopes]]") ?? []) as ArrayLike<{ object: object }>,
    ({ object }) => object,
  );
}

/** From the inspector's `hidden`: private fields, a generator's state, a function's bound values and the closure variables that it names. */
function hiddenSlots(object: object, hidden: Slots): Slots {
  const slots = new Map(
    [...hidden].filter(([name]) =>
      /^#|BoundThis|TargetFunction|GeneratorState/.test(`${name}`)
    ),
  );
  // V8 creates a new array for each query, so only its items can be compared.
  const bound = (hidden.get("[[BoundArgs]]") ?? []) as unknown[];
  bound.forEach((value, i) => slots.set(`[[BoundArgs]]${i}`, value));
  const scopes = scopesIn(hidden).slice(0, -1);
  for (
    const word of typeof object === "function" ? identifiersIn(object) : []
  ) {
    const scope = scopes.find((scope) => Object.hasOwn(scope, word));
    if (scope && !ADDED_NAME.test(word)) slots.set(word, ownValue(scope, word));
  }
  return slots;
}

/** Whether an object is a function or may have `#private` fields. The inspector is slow, so it reads only those. */
function hidesState(object: object): boolean {
  if (typeof object === "function") return true;
  let parent = object;
  while ((parent = Object.getPrototypeOf(parent)) && !types.isProxy(parent)) {
    const ctor = ownValue(parent, "constructor");
    if (typeof ctor !== "function") continue;
    for (const word of identifiersIn(ctor)) if (word[0] === "#") return true;
  }
  return false;
}

/** How to watch an object: "data" by its slots, "program" by its hidden slots and prototype too, and "host" by spies on its methods. */
function kindOf(
  object: object,
  realm: typeof globalThis,
): "data" | "program" | "host" {
  const isFunction = typeof object === "function",
    parent = Object.getPrototypeOf(object);
  if (!parent) return "data";
  const isIterator = types.isGeneratorObject(object) ||
    / Iterator$|^Iterator Helper/.test(ownValue(parent, Symbol.toStringTag));
  const ctor = isFunction ? object : ownValue(parent, "constructor");
  const name = ctor && ownValue(ctor, "name");
  if (
    // A `node:vm` context, such as Jest's, keeps its globals in a separate object.
    isIterator || !isFunction && isContext(object) ||
    [globalThis, console, process, realm, realm.console, realm.process]
      .includes(object as Console)
  ) return "host";
  const isBuiltIn = hostGlobals.has(name) &&
    [realm, globalThis].some((global) => Reflect.get(global, name) === ctor);
  if (!isBuiltIn) return "program";
  return !isFunction &&
      /^(Object|Map|Set|Date|RegExp|DataView|\w*(Array|Buffer))$/.test(name)
    ? "data"
    : "host";
}

/** An object, with the name by which it was first reached. */
export interface Place {
  object: object;
  name?: unknown;
  /** Whether it is, or was reached through, a mock or a node of a simulated DOM. Those record calls and fill caches even on a read. */
  isMock?: boolean | undefined;
  /** For a Map or WeakMap, whether a method other than `set` was called. */
  hadLookup?: boolean;
  /** For an object of the runtime's, the first method called that may have changed it. */
  called?: string;
}

/** A slot whose value changed. */
export interface Change extends Place {
  key: unknown;
  before: unknown;
  after: unknown;
}

/** The state that an argument can reach, as it was before the argument ran. */
export interface ReachableState {
  /** All that were reached, functions and promises included. `watch` adds more. */
  objects: Set<object>;
  /** The identifiers in the argument, and in the functions that it reaches by name. */
  names: string[];
  /** Whether any of those functions calls another. */
  makesCalls: boolean;
  /** Whether the walk hit its limit of objects or of inspector queries. */
  isTruncated: boolean;
  /** Also snapshots the state that no identifier names, and starts the spies. Returns a function that stops them and compares. */
  watch(): () => { changes: Change[]; called: string | undefined };
}

function changesIn(place: Place, old: Slots, now: Slots): Change[] {
  const changes: Change[] = [];
  function note(key: unknown): void {
    // A lazy getter that replaces itself with a value counts as an empty slot being filled.
    const before = getters.has(old.get(key) as object) ? null : old.get(key);
    changes.push({ ...place, key, before, after: now.get(key) });
  }
  for (const [key, value] of old) {
    if (!Object.is(value, now.get(key)) || !now.has(key)) note(key);
  }
  for (const key of now.keys()) if (!old.has(key)) note(key);
  if (!changes.length && isCollection(place.object)) {
    const keys = [...now.keys()];
    if ([...old.keys()].some((key, i) => !Object.is(key, keys[i]))) note(ORDER);
  }
  return changes;
}

/** Whether an object's keys are data, not identifiers in the program's source. */
export function isCollection(object: object): boolean {
  return types.isMap(object) || types.isSet(object) ||
    types.isWeakMap(object) || Array.isArray(object);
}

/** Whether code can use a key without naming it: an index, an internal slot or a well-known symbol. */
function isImplied(key: unknown): boolean {
  return /^(\[\[|\d|Symbol\(Symbol\.)/.test(String(key));
}

/** Whether to watch a property that no source names. Data may be reached by a computed key, but a method is unlikely to run unless its key is a symbol. */
function isWatchedUnnamed({ object, name }: Place): boolean {
  return typeof object !== "function" || typeof name === "symbol";
}

function mayReadEnv(): boolean {
  return !("Deno" in globalThis) ||
    Deno.permissions.querySync({ name: "env" }).state === "granted";
}

function isMockOrDom(object: object): boolean {
  return !!ownValue(object, "_isMockFunction") || "ownerDocument" in object ||
    Object.getOwnPropertySymbols(object).some((key) =>
      key.description === "impl"
    );
}

function tryCall(get: () => unknown): unknown {
  try {
    return get();
  } catch {
    return undefined;
  }
}

/** The values of the inherited getters among `names`, such as a URL's `pathname`. A getter may return a new object each time. */
function getterValues(object: object, names: string[]) {
  return names.filter((name) => name in object && !Object.hasOwn(object, name))
    .map((name) => [name, tryCall(() => Reflect.get(object, name))] as const)
    .filter(([, value]) => typeof value !== "function");
}

/** Walks breadth-first from a thunk and its `this`, along the properties and variables that the functions on the way name. */
export function readState(run: object, self?: () => unknown): ReachableState {
  const readings: [Place, reread: () => Slots, before: Slots][] = [];
  const reached = new Set<object>(), hiddenInRun = hiddenIn(run);
  // Under Jest the program has other globals than this module.
  const realm =
    (scopesIn(hiddenInRun).at(-1) ?? globalThis) as typeof globalThis;
  const { env, stdout, stderr } = realm.process ?? process;
  const alwaysSpied: object[] = [realm.console, realm, stdout, stderr];
  const hosts = alwaysSpied.map((object): Place => ({ object }));
  const identifiers = new Set<string>(), named = new Set<unknown>();
  /** The objects behind each key that nothing has named so far. */
  const unnamed = new Map<unknown, Place[]>();
  // Functions wait in `uncalled` until some source is seen to make a call.
  const unvisited: Place[] = [], uncalled: Place[] = [];
  let isWatching = false, makesCalls = false;
  let objectsLeft = 2000, queriesLeft = 60;
  function reach(value: unknown, from?: Omit<Place, "object">): void {
    const object = value as object;
    if (Object(value) !== value || reached.has(object)) return;
    if (objectsLeft <= 0 || types.isProxy(object)) return;
    objectsLeft--;
    const place = { ...from, object };
    place.isMock ||= isMockOrDom(object);
    reached.add(object);
    unvisited.push(place);
  }
  function read(place: Place, slotsOf: () => Slots, slots = slotsOf()): void {
    readings.push([place, slotsOf, slots]);
    const { isMock } = place, hasEntries = isCollection(place.object);
    for (const [name, object] of slots) {
      reach(name, { isMock });
      if (Object(object) !== object) {
        // A named variable may hold a key, as `which` does in `table[which]`.
        if (named.has(name)) followKey(object);
      } else if (name !== "constructor") {
        const next = { object: object as object, name, isMock };
        if (
          hasEntries || named.has(name) || isImplied(name) ||
          isWatching && isWatchedUnnamed(next)
        ) reach(object, next);
        else unnamed.get(name)?.push(next) ?? unnamed.set(name, [next]);
      }
    }
  }
  function followKey(key: unknown): void {
    if (named.has(key)) return;
    named.add(key);
    unnamed.get(key)?.forEach((place) => reach(place.object, place));
  }
  function addIdentifier(word: string): void {
    if (identifiers.has(word)) return;
    identifiers.add(word);
    followKey(word);
    if (hostGlobals.has(word) || !Object.hasOwn(realm, word)) return;
    // Skip Jest's global functions, such as `test`: they reach the runner, whose state changes at each global's first use.
    if (realm !== globalThis && typeof ownValue(realm, word) === "function") {
      return;
    }
    read({ object: realm }, () => new Map([[word, ownValue(realm, word)]]));
  }
  function watchHost(place: Place): () => void {
    const { object } = place;
    if (!isCollection(object)) {
      return watchCalls(object, (name) => {
        if (name !== "get" && name !== "has") place.called ??= name;
      });
    }
    // A WeakMap's keys cannot be listed, so each is read just before it is first used.
    const keys = new Set<unknown>();
    return watchCalls(object, (name, key) => {
      place.hadLookup ||= name !== "set";
      if (!types.isWeakMap(object) || keys.has(key) || keys.size > 1000) return;
      keys.add(key);
      const entry = () => new Map([[key, weakGet.call(object, key as object)]]);
      readings.push([place, entry, entry()]);
    });
  }
  function visit(place: Place): void {
    const { object } = place, isFunction = typeof object === "function";
    if (isFunction && !makesCalls && !isWatching) {
      if (object !== run && !getters.has(object)) {
        return void uncalled.push(place);
      }
      makesCalls = hasCall(object);
      if (makesCalls) unvisited.push(...uncalled.splice(0));
    }
    const kind = kindOf(object, realm);
    const needsInspector = types.isGeneratorObject(object) ||
      kind === "program" && hidesState(object);
    if (isFunction && kind !== "host") {
      identifiersIn(object).forEach(addIdentifier);
    }
    if (needsInspector && queriesLeft-- > 0) {
      const hidden = () => hiddenSlots(object, hiddenIn(object));
      const before = object === run ? hiddenSlots(run, hiddenInRun) : hidden();
      read(place, hidden, before);
    }
    if (kind !== "host") read(place, () => visibleSlots(object));
    else if (!isFunction) hosts.push(place);
    if (types.isMap(object)) hosts.push(place);
    if (kind === "program" && !isFunction) {
      reach(Object.getPrototypeOf(object), place);
    }
    // Watch the rest of a view's buffer, but not for a Buffer: Node allocates small ones from a shared pool.
    if (ArrayBuffer.isView(object) && !Buffer.isBuffer(object)) {
      if (object.buffer.byteLength > object.byteLength) {
        reach(object.buffer, place);
      }
    }
  }
  function visitAll(): void {
    while (unvisited.length) unvisited.splice(0).forEach(visit);
  }
  reach(run);
  // Reading `this` throws before `super()`.
  if (self) reach(tryCall(self));
  visitAll();
  return {
    objects: reached,
    names: [...identifiers],
    makesCalls,
    isTruncated: objectsLeft <= 0 || queriesLeft < 0,
    watch() {
      isWatching = true;
      unvisited.push(...uncalled);
      [...unnamed.values()].flat().filter(isWatchedUnnamed)
        .forEach((place) => reach(place.object, place));
      visitAll();
      for (const place of hosts) {
        if (alwaysSpied.includes(place.object) || isCollection(place.object)) {
          continue;
        }
        const names = [...identifiers];
        const get = () => getterValues(place.object, names);
        for (const [name, value] of get()) reach(value, { ...place, name });
        read(place, () => new Map(get().filter(([, it]) => Object(it) !== it)));
        visitAll();
      }
      // The runtime's objects have no snapshot, except for the names of new globals and for `process.env`.
      const globals = () =>
        Object.keys(realm).filter((key) => !hostGlobals.has(key));
      read({ object: realm }, () => new Map(globals().map((key) => [key, 1])));
      if (mayReadEnv()) {
        read({ object: env }, () => new Map(Object.entries(env)));
      }
      const stops = hosts.map(watchHost);
      return () => {
        stops.forEach((stop) => stop());
        const changes = readings.flatMap(([place, reread, before]) =>
          changesIn(place, before, reread())
        );
        return { changes, called: hosts.find((it) => it.called)?.called };
      };
    },
  };
}
