// Makes a wrapper look like the function that it wraps, and records which wraps which.

import { isGenerator } from "../checks/check.ts";
import type { Callee } from "../report/error.ts";

/** A function as the wrappers see it. */
export type Method = (this: unknown, ...args: unknown[]) => unknown;

/** What the package `reflect-metadata` adds to `Reflect`. */
interface MetadataApi {
  getOwnMetadataKeys?(target: object): unknown[];
  getOwnMetadata(key: unknown, target: object): unknown;
  defineMetadata(key: unknown, value: unknown, target: object): void;
}

/** The places in a property where a function can be. */
export const PARTS = ["value", "get", "set"] as const;
/** One of {@linkcode PARTS}. */
export type Part = typeof PARTS[number];

const wrapped = /* @__PURE__ */ new WeakMap<object, Method>();
const replacements = /* @__PURE__ */ new WeakMap<object, Method>();

/** Whether `fn` is declared `async`, so that it must reject and never throw. */
export function isAsync(fn: unknown): boolean {
  return Object.prototype.toString.call(fn) === "[object AsyncFunction]";
}

/** Copies `reflect-metadata` entries, in which NestJS and others keep routes and injections by function identity. */
export function copyMetadata(from: object, to: object): void {
  const api = Reflect as unknown as MetadataApi;
  for (const key of api.getOwnMetadataKeys?.(from) ?? []) {
    api.defineMetadata(key, api.getOwnMetadata(key, from), to);
  }
}

/** Gives a wrapper the name, length and properties of the function inside it. */
export function disguise(wrapper: Method, fn: Method): Method {
  wrapped.set(wrapper, fn);
  copyMetadata(fn, wrapper);
  if (isAsync(fn) || isGenerator(fn)) {
    Object.setPrototypeOf(wrapper, Object.getPrototypeOf(fn));
  }
  if (isGenerator(fn)) wrapper.prototype = fn.prototype;
  return Object.defineProperties(Object.assign(wrapper, fn), {
    name: { value: fn.name },
    length: { value: fn.length },
  });
}

/** A function, then each function that our wrappers hide inside it. */
export function layersOf(fn: Method): Method[] {
  const inner = wrapped.get(fn);
  return inner ? [fn, ...layersOf(inner)] : [fn];
}

/** Notes that a class's member is now reached only through `wrapper`. */
export function replace(member: Method, wrapper: Method): Method {
  replacements.set(member, wrapper);
  return wrapper;
}

/** The wrapper that the program called, under which a report's stack starts. */
export function outermost(entry: Callee): Callee {
  const wrapper = replacements.get(entry);
  return wrapper ? outermost(wrapper) : entry;
}

/** An object and its prototypes, without those that every object or class has. */
export function* prototypesFrom(first: object | null): Iterable<object> {
  for (
    let p = first;
    p && p !== Object.prototype && p !== Function.prototype;
    p = Object.getPrototypeOf(p)
  ) yield p;
}
