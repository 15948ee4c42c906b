import { isGenerator } from "../checks/check.ts";
import type { Suspect } from "../checks/types.ts";
import type { Message } from "../report/error.ts";
import { followSteps } from "./generators.ts";
import { inheritContracts, parentGuards } from "./inheritance.ts";
import { currentTurn, mayBeRunning } from "./call_stack.ts";
import type { ClassOf, InstanceDecorator, Judgeable, Term } from "./types.ts";
import { expectFunction, judging, originOf, suspension } from "./violation.ts";
import {
  begin,
  checkAfter,
  enter,
  enterStep,
  type Invariant,
  isNewlyBroken,
  leave,
  settle,
  type Watch,
} from "./instance_state.ts";
import {
  copyMetadata,
  disguise,
  isAsync,
  type Method,
  PARTS,
  prototypesFrom,
  replace,
} from "./wrappers.ts";

const watches = /* @__PURE__ */ new WeakMap<object, Watch>();
/** The invariants of each class that has some, by prototype. */
const declared = /* @__PURE__ */ new WeakMap<object, Invariant[]>();
/** The number of invariants declared so far. `addInvariant` may be called after an instance is in use. */
let version = 0;
/** The class of each prototype in `declared`. Its `constructor` property may be our proxy, or be missing. */
const classes = /* @__PURE__ */ new WeakMap<object, object>();
/** The prototypes of the classes for which `@classInvariant` has put a proxy. */
const proxied = /* @__PURE__ */ new WeakSet<object>();
/** How many constructors are running under `construct`. */
let constructing = 0;
const guarded = /* @__PURE__ */ new WeakSet<object>();
/** By prototype, the members that were wrapped only in `turn`, and so may still be on the stack unwrapped. */
const unguarded = /* @__PURE__ */ new WeakMap<
  object,
  { turn: number; members: Method[] }
>();

/** The prototypes for which `inheritContracts` has run again, after all their parents' decorators were applied. */
const linked = /* @__PURE__ */ new WeakSet<object>();

/** Gets or creates an instance's state. It exists during construction too, since a constructor may start an async call. */
function watchFor(instance: object): Watch {
  const watch = watches.get(instance) ??
    { instance, invariants: [], version: 0, depth: 0, pending: [] };
  watches.set(instance, watch);
  return watch;
}

function classesOf(prototype: object): object[] {
  return [...prototypesFrom(prototype)].filter((p) => declared.has(p));
}

/** Puts in force the invariants of an instance's class, after those of its parents. */
function enforce(watch: Watch, prototype: object): void {
  const chain = classesOf(prototype).reverse();
  for (const p of chain) {
    if (!linked.has(p)) inheritContracts(p);
    linked.add(p);
  }
  watch.invariants = chain.flatMap((p) => declared.get(p) ?? []);
  watch.version = version;
}

/**
 * The state of an instance that the `construct` trap has not finished. Invariants apply once its constructors are off the stack.
 * `addInvariant` sets no trap, and in Deno `new Foo()` inside the body of `Foo` bypasses the decorator's proxy.
 */
function watchLate(instance: object): Watch | undefined {
  const prototype = Object.getPrototypeOf(instance ?? {});
  const [base] = classesOf(prototype);
  if (!base || Object.hasOwn(instance, "constructor")) return undefined;
  const watch = watchFor(instance);
  if (constructing || watch.depth) return watch;

  const turn = currentTurn(), members = guardClass(prototype, base);
  if (members.length) unguarded.set(prototype, { turn, members });
  const late = unguarded.get(prototype);
  const callers = [...prototypesFrom(prototype)].map((p) =>
    classes.get(p) ?? p.constructor
  );
  if (late?.turn === turn) callers.push(...late.members);
  watch.postponed ??= turn;
  if (watch.postponed === turn && mayBeRunning(callers)) return watch;

  enforce(watch, prototype);
  for (const call of watch.pending) call.mayRestore = true;
  if (isNewlyBroken(watch)) watch.culprit = "construction or a direct write";
  return watch;
}

/** Wraps a member to check invariants after it. For a getter `checks` is false: the wrapper only tracks the call depth. */
function guardMember(
  member: Method,
  home: object,
  name: string,
  checks: boolean,
): Method {
  /** The state of the receiver, or `undefined` if this call is not to be checked. */
  function watchOf(self: unknown): Watch | undefined {
    const watch = watches.get(self as object);
    if (watch?.base && Object.prototype.isPrototypeOf.call(watch.base, home)) {
      watch.enteredSubclass = true;
    }
    if (suspension.isOn) return undefined;
    if (!watch?.version) return watchLate(self as object);
    if (watch.version !== version) enforce(watch, Object.getPrototypeOf(self));
    return watch;
  }

  function wrapper(this: unknown, ...args: unknown[]): unknown {
    const watch = watchOf(this);
    if (!watch) return member.apply(this, args);
    const result = enter(watch, name, member, args);
    if (checks) leave(wrapper, watch, name, result);
    return result;
  }

  // An `await` here would put this function on the stack of a postcondition's report.
  function awaited(this: unknown, ...args: unknown[]): unknown {
    const watch = watchOf(this);
    if (!watch) return member.apply(this, args);
    const promise = enter(watch, name, member, args) as Promise<unknown>;
    const call = begin(watch, name);
    return promise.then(function resolved(result) {
      settle(watch, call, resolved);
      return result;
    }, (error) => {
      settle(watch, call);
      throw error;
    });
  }

  function stepped(this: unknown, ...args: unknown[]): unknown {
    const paused = { name };
    return followSteps(member.apply(this, args), (resume) => {
      const watch = watchOf(this);
      return watch ? enterStep(watch, paused, resume) : { outcome: resume() };
    });
  }

  if (isGenerator(member)) return disguise(stepped, member);
  return disguise(isAsync(member) ? awaited : wrapper, member);
}

/** Defines on `target` a wrapper for each member of `source` that it does not override. Returns the unwrapped members. */
function guardMembers(source: object, target: object): Method[] {
  const members: Method[] = [];
  for (const key of Reflect.ownKeys(source)) {
    const property = Object.getOwnPropertyDescriptor(source, key)!;
    const isShadowed = source !== target && Object.hasOwn(target, key);
    if (key === "constructor" || isShadowed || !property.configurable) continue;
    const parts = PARTS.filter((part) => typeof property[part] === "function");
    for (const part of parts) {
      const wrapper = guardMember(
        property[part],
        source,
        String(key),
        part !== "get",
      );
      if (source === target) replace(property[part], wrapper);
      else parentGuards.add(wrapper);
      members.push(property[part]);
      property[part] = wrapper;
    }
    if (parts.length) Object.defineProperty(target, key, property);
  }
  return members;
}

/** Wraps the members from `prototype` up. Those of `base`'s parents go on `base`, so the parents stay unchanged. Returns the unwrapped members. */
function guardClass(prototype: object, base: object): Method[] {
  const members: Method[] = [];
  for (const p of prototypesFrom(prototype)) {
    if (guarded.has(p)) break;
    const isParent = Object.prototype.isPrototypeOf.call(p, base);
    members.push(...guardMembers(p, isParent ? base : p));
    if (!isParent) guarded.add(p);
  }
  return members;
}

/** Puts a class under an invariant, in place. */
function declare(
  type: ClassOf<unknown>,
  terms: Omit<Invariant, "judge" | "owner">,
  add: "push" | "unshift",
): void {
  const base = type.prototype as object;
  const invariants = declared.get(base) ?? [];
  const judge = judging(terms.condition, undefined);
  invariants[add]({ ...terms, judge, owner: type.name || "the class" });
  version++;
  if (declared.has(base)) return;
  declared.set(base, invariants);
  classes.set(base, type);
  inheritContracts(base);
  guardClass(base, base);
}

/**
 * Gives a class a condition that is checked after each outermost call of a method
 * or setter. Unlike `@classInvariant`, it needs no decorators and keeps the class
 * itself, so a broken constructor is found by the first call on the instance.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { addInvariant } from "@falsework/assert";
 *
 * class Stack {
 *   size = 0;
 *   push(): void {
 *     this.size++;
 *   }
 * }
 * addInvariant(Stack, (stack) => stack.size >= 0);
 * new Stack().push();
 * ```
 */
export function addInvariant<T, Holds extends Suspect = Suspect>(
  this: Judgeable<Holds>,
  type: ClassOf<T>,
  condition: Term<NoInfer<T>, [instance: NoInfer<T>], Holds>,
  message?: Message,
  ...args: unknown[]
): void {
  expectFunction("addInvariant", "its class", type);
  expectFunction("addInvariant", "its condition", condition);
  if (!Object.isExtensible(type.prototype)) {
    throw new TypeError(
      `Cannot apply addInvariant: ${
        type.name || "the function"
      } has no prototype that can be changed`,
    );
  }
  const origin = originOf(addInvariant, !!type.name);
  declare(
    type,
    { check: "addInvariant", origin, condition, message, args },
    "push",
  );
}

/**
 * Decorates a class with a condition that is checked after construction and
 * after each outermost call of a method or setter, in subclasses too.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { classInvariant } from "@falsework/assert";
 *
 * @classInvariant((stack: Stack) => stack.size >= 0)
 * class Stack {
 *   size = 0;
 *   push(): void {
 *     this.size++;
 *   }
 * }
 * new Stack().push();
 * ```
 */
export function classInvariant<T, Holds extends Suspect = Suspect>(
  this: Judgeable<Holds>,
  condition: Term<T, [instance: T], Holds>,
  message?: Message,
  ...args: unknown[]
): InstanceDecorator<T> {
  expectFunction("@classInvariant", "its condition", condition);
  const origin = originOf(classInvariant);
  return (type, context) => {
    // Under `experimentalDecorators` the second argument is `undefined` for a class, and the key for a member.
    if (context !== undefined && context.kind !== "class") {
      throw new TypeError(
        "Cannot apply @classInvariant: it is a decorator for classes",
      );
    }
    const base: object = type.prototype;
    // Decorators are applied from the last to the first.
    declare(
      type,
      { check: "classInvariant", origin, condition, message, args },
      "unshift",
    );
    if (proxied.has(base)) return;
    // Deno would put `static #private` members on the proxy, where `Foo.#x` cannot
    // reach them. Only the class's source shows such a use. A false match is harmless:
    // without the proxy, the class is checked as under `addInvariant`.
    if (String(type).includes(`${type.name}.#`)) return;

    function construct(
      target: typeof type,
      params: never[],
      newTarget: typeof type,
    ): object {
      let instance: object;
      constructing++;
      try {
        instance = Reflect.construct(target, params, newTarget);
      } finally {
        constructing--;
      }
      const [lowest] = classesOf(newTarget.prototype);
      // A decorated subclass is still being built, and checks when it is done.
      if (lowest !== base) return instance;
      guardClass(newTarget.prototype, base);
      const watch = watchFor(instance);
      enforce(watch, newTarget.prototype);
      // The fields of an undecorated subclass are not initialised yet, so `firstBroken`
      // ignores a failure if the condition called one of that subclass's members.
      watch.base = base;
      if (!suspension.isOn) checkAfter(construct, watch, "construction");
      watch.base = undefined;
      return instance;
    }
    const watched = new Proxy(type, { construct } as ProxyHandler<typeof type>);
    Object.defineProperty(base, "constructor", { value: watched });
    proxied.add(base);
    copyMetadata(type, watched);
    return watched;
  };
}
