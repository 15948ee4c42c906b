// Which members of which classes are under contract, and what their overrides inherit.

import { bind, type Successor } from "./binding.ts";
import type { Clause } from "./clauses.ts";
import {
  disguise,
  layersOf,
  type Method,
  type Part,
  PARTS,
  prototypesFrom,
  replace,
} from "./wrappers.ts";

/** A method under contract. */
export interface Binding {
  fn: Method;
  /** The clauses that were written on the method itself. */
  own: Clause[];
  wrapper: Method;
  successor: Successor;
}

/** A binding, and its place in a class. */
export interface Member {
  key: PropertyKey;
  part: Part;
  binding: Binding;
}

const bindings = /* @__PURE__ */ new WeakMap<object, Binding>();
/** The decorated members by prototype or class, to find a binding that another library's decorator has wrapped. */
const members = /* @__PURE__ */ new WeakMap<object, Member[]>();
/** The invariant wrappers that a class holds for its parents' members. They do not count as overrides. */
export const parentGuards: WeakSet<object> = /* @__PURE__ */ new WeakSet();

/** Adds clauses to a method. Stacked decorators share one wrapper. */
export function bindMethod(method: Method, clauses: Clause[]): Binding {
  const successor = { wrapper: undefined };
  const binding = bindings.get(method) ??
    { fn: method, own: [], wrapper: method, successor };
  binding.own = [...clauses, ...binding.own];
  binding.successor = successor;
  const wrapper = bind(binding.fn, [binding.own], successor);
  binding.wrapper = replace(method, disguise(wrapper, method));
  bindings.set(wrapper, binding);
  return binding;
}

function methodAt(
  home: object,
  key: PropertyKey,
  part: Part,
): Method | undefined {
  const method = Object.getOwnPropertyDescriptor(home, key)?.[part];
  return typeof method === "function" && !parentGuards.has(method)
    ? method
    : undefined;
}

/** The bindings of one member of one class. */
export function bindingsAt(
  home: object,
  key: PropertyKey,
  part: Part,
): Binding[] {
  const method = methodAt(home, key, part);
  const visible = (method ? layersOf(method) : []).flatMap((layer) =>
    bindings.get(layer) ?? []
  );
  const noted = (members.get(home) ?? []).filter((member) =>
    member.key === key && member.part === part
  );
  return [...new Set([...visible, ...noted.map(({ binding }) => binding)])];
}

function inheritMember(home: object, key: PropertyKey, part: Part): void {
  const method = methodAt(home, key, part);
  if (!method || key === "constructor") return;
  const classes = [...prototypesFrom(Object.getPrototypeOf(home))].map((p) =>
    bindingsAt(p, key, part).flatMap(({ own }) => own)
  );
  if (!classes.flat().length) return;
  const present = bindingsAt(home, key, part);
  if (!present.length) {
    const binding = bindMethod(method, []);
    Reflect.defineProperty(home, key, { [part]: binding.wrapper });
    present.push(binding);
  }
  // If a member has several wrappers, only those with clauses inherit: an empty one would refuse calls that the override accepts.
  const hasOwn = present.some(({ own }) => own.length);
  for (const { fn, own, wrapper, successor } of present) {
    const inherited = own.length || !hasOwn ? classes : [];
    successor.wrapper = bind(fn, [own, ...inherited]);
    replace(successor.wrapper, wrapper);
  }
}

/** Gives each override in a class the clauses of the members that it overrides. `home` is the class or its prototype. */
export function inheritContracts(home: object, member?: Member): void {
  if (member) members.set(home, [...members.get(home) ?? [], member]);
  const other = typeof home === "function" ? home.prototype : home.constructor;
  for (const side of [home, other]) {
    for (const key of Reflect.ownKeys(side ?? {})) {
      for (const part of PARTS) inheritMember(side, key, part);
    }
  }
}
