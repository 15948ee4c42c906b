// The state that an argument can reach is read before and after it.

import { Buffer } from "node:buffer";
import { types } from "node:util";
import { isContext } from "node:vm";
import { type HostSpies, spiedMethods } from "./spies.ts";
import type { Inspector } from "./inspector.ts";

type Slots = Map<unknown, unknown>;

/** Explaining keeps the values of a lazy condition in variables, and Istanbul counts through a function. */
const ADDED_NAME = /^(_fw\w*|__falsework\w+|cov_[a-z\d]{8,})$/;

/** The slots of what is no property. Their descriptions are for the report. */
export const BYTES: symbol = Symbol("the bytes"),
  LOCK: symbol = Symbol("the mutability");
const ORDER = Symbol("the order"), TIME = Symbol("the time");

/** As it is before any spy. */
const weakGet = WeakMap.prototype.get;
const getters = new WeakSet<object>();
const wordsByFunction = new WeakMap<object, Set<string>>();

/** The names in a function's text. */
function wordsIn(fn: object): Set<string> {
  if (!wordsByFunction.has(fn)) {
    const text = Function.prototype.toString.call(fn);
    wordsByFunction.set(fn, new Set(text.match(/#?[\p{L}_$][\p{L}\d_$]*/gu)));
  }
  return wordsByFunction.get(fn)!;
}

/** Whether a function's text may call anything but a getter. */
function hasCall(fn: object): boolean {
  const body = Function.prototype.toString.call(fn).replace(/^get [^{]*/, "");
  return /[\p{L}\d_$)\].]\s*[(`]|\.\.\.|\bnew\b/u.test(body);
}

/** A property's value, without running a getter. */
function own(object: object, key: PropertyKey) {
  const value = Object.getOwnPropertyDescriptor(object, key)?.value;
  return spiedMethods.get(value) ?? value;
}

/** What an object holds in plain sight, without running any code of the program's. */
export function openSlots(object: object): Slots {
  const most = 10_000, slots: Slots = new Map();
  if (!Object.isExtensible(object) && !types.isModuleNamespaceObject(object)) {
    slots.set(LOCK, `${Object.isSealed(object)} ${Object.isFrozen(object)}`);
  }
  if (types.isMap(object) || types.isSet(object)) {
    const { entries } = (types.isMap(object) ? Map : Set).prototype;
    for (
      const [key, value] of (entries as () => Iterable<unknown[]>).call(object)
    ) {
      if (slots.set(key, value).size >= most) break;
    }
  } else if (types.isDate(object)) {
    slots.set(TIME, Date.prototype.getTime.call(object));
  } else if (ArrayBuffer.isView(object) || types.isAnyArrayBuffer(object)) {
    const { buffer = object, byteOffset } = object as Partial<Uint8Array>;
    const length = Math.min(object.byteLength, 100 * most);
    const bytes = length &&
      Buffer.from(buffer as ArrayBuffer, byteOffset, length);
    slots.set(BYTES, bytes && bytes.toString("latin1"));
  } else {
    const isLong = Array.isArray(object) && object.length > most;
    for (const key of isLong ? ["length"] : Reflect.ownKeys(object)) {
      // A sloppy function shows its current call in these.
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

/** An object's private fields, an iterator's place, and what a function is bound to or names around it. */
function hiddenSlots(object: object, hidden: Slots): Slots {
  const slots = new Map(
    [...hidden].filter(([name]) =>
      /^#|BoundThis|TargetFunction|GeneratorState/.test(`${name}`)
    ),
  );
  // V8 makes this list anew for each question, so only its items can be compared.
  const bound = (hidden.get("[[BoundArgs]]") ?? []) as unknown[];
  bound.forEach((value, i) => slots.set(`[[BoundArgs]]${i}`, value));
  const scopes = scopesIn(hidden).slice(0, -1);
  for (const word of typeof object === "function" ? wordsIn(object) : []) {
    const scope = scopes.find((scope) => Object.hasOwn(scope, word));
    if (scope && !ADDED_NAME.test(word)) slots.set(word, own(scope, word));
  }
  return slots;
}

/** Whether only the inspector can read all of an object. It is slow, so it is not asked about the rest. */
function hidesState(object: object): boolean {
  if (typeof object === "function") return true;
  let parent = object;
  while ((parent = Object.getPrototypeOf(parent)) && !types.isProxy(parent)) {
    const maker = own(parent, "constructor");
    if (typeof maker !== "function") continue;
    for (const word of wordsIn(maker)) if (word[0] === "#") return true;
  }
  return false;
}

/** How an object's state can be known: as plain data, with its class too, or only by the calls to it. */
function kindOf(
  object: object,
  realm: typeof globalThis,
  host: HostSpies,
): "data" | "program" | "host" {
  const isFunction = typeof object === "function",
    parent = Object.getPrototypeOf(object);
  if (!parent) return "data";
  const isIterator = types.isGeneratorObject(object) ||
    / Iterator$|^Iterator Helper/.test(own(parent, Symbol.toStringTag));
  const maker = isFunction ? object : own(parent, "constructor");
  const name = maker && own(maker, "name");
  if (
    // A sandbox keeps its globals in an object of their own.
    isIterator || !isFunction && isContext(object) ||
    [globalThis, console, process, realm, realm.console, realm.process]
      .includes(object as Console)
  ) return "host";
  const isBuiltIn = host.names.has(name) &&
    [realm, globalThis].some((global) => Reflect.get(global, name) === maker);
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
  /** Whether it is, or lies behind, a mock or a part of an imitated DOM. Those keep notes even when they are only read. */
  isStandIn?: boolean | undefined;
  /** For a Map, whether it was looked into. */
  wasAsked?: boolean;
}

/** A slot that has another value. */
export interface Change extends Place {
  key: unknown;
  before: unknown;
  after: unknown;
}

/** The state around an argument, as it was read before the argument ran. */
export interface NearState {
  /** All that was reached, functions and promises included. */
  objects(): object[];
  /** The names in the functions that the argument leads to by name. */
  names: string[];
  /** Whether any of those functions calls another. */
  makesCalls: boolean;
  /** Whether the reading stopped at one of its limits. */
  isCutShort: boolean;
  /** Reads the state that no text names too, and gives a function that ends the watch. */
  watch(): () => Comparison;
}

interface Comparison {
  changes: Change[];
  /** A method that may have changed an object of the host's. */
  called: string | undefined;
}

function changesIn(place: Place, old: Slots, now: Slots): Change[] {
  const changes: Change[] = [];
  function note(key: unknown): void {
    // A getter that puts a value in its own place held none.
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

/** Whether an object's keys are data, not names in the program's text. */
export function isCollection(object: object): boolean {
  return types.isMap(object) || types.isSet(object) ||
    types.isWeakMap(object) || Array.isArray(object);
}

/** Whether code can use a key without naming it: an index, an internal slot or a well-known symbol. */
function isImplied(key: unknown): boolean {
  return /^(\[\[|\d|Symbol\(Symbol\.)/.test(String(key));
}

/** Whether a value is watched though no text names it. Such a method is not, since it is unlikely to run. */
function isWatchedUnnamed({ object, name }: Place): boolean {
  return typeof object !== "function" || typeof name === "symbol";
}

function mayReadEnv(): boolean {
  return !("Deno" in globalThis) ||
    Deno.permissions.querySync({ name: "env" }).state === "granted";
}

function isStandIn(object: object): boolean {
  return !!own(object, "_isMockFunction") || "ownerDocument" in object ||
    Object.getOwnPropertySymbols(object).some((key) =>
      key.description === "impl"
    );
}

function tryGet(object: object, name: string): unknown {
  try {
    return Reflect.get(object, name);
  } catch {
    return undefined;
  }
}

/** What the named getters of a host's object give. Of the objects among them, only the contents can be compared. */
function shownBy(object: object, names: string[]): [string, unknown][] {
  return names.filter((name) => name in object && !Object.hasOwn(object, name))
    .map((name): [string, unknown] => [name, tryGet(object, name)])
    .filter(([, value]) => typeof value !== "function");
}

/** Reads what a function and its `this` lead to by name, the nearest first. */
export function readState(
  run: object,
  self: unknown,
  inspector: Inspector,
  host: HostSpies,
): NearState {
  const readings: [Place, () => Slots, Slots][] = [];
  const queue = new Map<object, Place>(), hiddenInRun = inspector.hiddenIn(run);
  // Under Jest the program has other globals than this module.
  const realm =
    (scopesIn(hiddenInRun).at(-1) ?? globalThis) as typeof globalThis;
  const { env, stdout, stderr } = realm.process ?? process;
  const always: object[] = [realm.console, realm, stdout, stderr];
  const hosts = always.map((object): Place => ({ object }));
  const words = new Set<string>(), named = new Set<unknown>();
  const unnamed = new Map<unknown, Place[]>(), unvisited: Place[] = [];
  const uncalled: Place[] = [];
  let isWatching = false, makesCalls = false;
  let objectsLeft = 2000, questionsLeft = 60;
  function reach(value: unknown, from?: Omit<Place, "object">): void {
    const object = value as object;
    if (Object(value) !== value || queue.has(object)) return;
    if (objectsLeft <= 0 || types.isProxy(object)) return;
    objectsLeft--;
    const place = { ...from, object };
    place.isStandIn ||= isStandIn(object);
    queue.set(object, place);
    unvisited.push(place);
  }
  function read(place: Place, slotsOf: () => Slots, slots = slotsOf()): void {
    readings.push([place, slotsOf, slots]);
    const { isStandIn } = place, hasEntries = isCollection(place.object);
    for (const [name, object] of slots) {
      reach(name, { isStandIn });
      if (Object(object) !== object) {
        // A variable may hold the key of a computed member.
        if (named.has(name)) follow(object);
      } else if (name !== "constructor") {
        const next = { object: object as object, name, isStandIn };
        if (
          hasEntries || named.has(name) || isImplied(name) ||
          isWatching && isWatchedUnnamed(next)
        ) reach(object, next);
        else unnamed.get(name)?.push(next) ?? unnamed.set(name, [next]);
      }
    }
  }
  function follow(key: unknown): void {
    if (named.has(key)) return;
    named.add(key);
    unnamed.get(key)?.forEach((place) => reach(place.object, place));
  }
  function learn(word: string): void {
    if (words.has(word)) return;
    words.add(word);
    follow(word);
    if (host.names.has(word) || !Object.hasOwn(realm, word)) return;
    // A sandbox's global functions, such as `test`, lead into the runner, which notes each global's first use.
    if (realm !== globalThis && typeof own(realm, word) === "function") return;
    read({ object: realm }, () => new Map([[word, own(realm, word)]]));
  }
  function watchHost(place: Place): () => string | undefined {
    const { object } = place;
    if (!isCollection(object)) return host.watch(object);
    // A WeakMap's keys cannot be listed, so each is read just before it is first used.
    const keys = new Set<unknown>();
    return host.watch(object, (name, key) => {
      place.wasAsked ||= name !== "set";
      if (!types.isWeakMap(object) || keys.has(key) || keys.size > 1000) return;
      keys.add(key);
      const entry = () => new Map([[key, weakGet.call(object, key as object)]]);
      readings.push([place, entry, entry()]);
    });
  }
  function visit(place: Place): void {
    const { object } = place;
    if (typeof object === "function" && !makesCalls && !isWatching) {
      if (object !== run && !getters.has(object)) {
        return void uncalled.push(place);
      }
      makesCalls = hasCall(object);
      if (makesCalls) unvisited.push(...uncalled.splice(0));
    }
    const kind = kindOf(object, realm, host),
      isFunction = typeof object === "function";
    const asks = types.isGeneratorObject(object) ||
      kind === "program" && hidesState(object);
    if (isFunction && kind !== "host") wordsIn(object).forEach(learn);
    if (asks && questionsLeft-- > 0) {
      const hidden = () => hiddenSlots(object, inspector.hiddenIn(object));
      read(
        place,
        hidden,
        object === run ? hiddenSlots(run, hiddenInRun) : hidden(),
      );
    }
    if (kind !== "host") read(place, () => openSlots(object));
    else if (!isFunction) hosts.push(place);
    if (types.isMap(object)) hosts.push(place);
    if (kind === "program" && !isFunction) {
      reach(Object.getPrototypeOf(object), place);
    }
    // Node cuts small Buffers, new ones too, out of one shared pool.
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
  reach(self);
  visitAll();
  return {
    objects: () => [...queue.keys()],
    names: [...words],
    makesCalls,
    isCutShort: objectsLeft <= 0 || questionsLeft < 0,
    watch() {
      isWatching = true;
      unvisited.push(...uncalled);
      [...unnamed.values()].flat().filter(isWatchedUnnamed)
        .forEach((place) => reach(place.object, place));
      visitAll();
      for (const place of hosts) {
        if (always.includes(place.object) || isCollection(place.object)) {
          continue;
        }
        const names = [...words], shown = () => shownBy(place.object, names);
        for (const [name, value] of shown()) reach(value, { ...place, name });
        read(
          place,
          () => new Map(shown().filter(([, it]) => Object(it) !== it)),
        );
        visitAll();
      }
      // The host's own objects are not read, but a program can add to these two.
      const globals = () =>
        Object.keys(realm).filter((key) => !host.names.has(key));
      read({ object: realm }, () => new Map(globals().map((key) => [key, 1])));
      if (mayReadEnv()) {
        read({ object: env }, () => new Map(Object.entries(env)));
      }
      const spies = hosts.map(watchHost);
      return () => ({
        called: spies.map((end) => end()).find(Boolean),
        changes: readings.flatMap(([place, slotsOf, before]) =>
          changesIn(place, before, slotsOf())
        ),
      });
    },
  };
}
