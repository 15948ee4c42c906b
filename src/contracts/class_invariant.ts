import type { Suspect } from "../checks/types.ts";
import { type Entry, type Message, trace } from "../report/error.ts";
import { borrowed, inheritContracts } from "./inheritance.ts";
import type { InstanceDecorator, Judgeable, Term } from "./types.ts";
import { expectFunction, judging, suspension } from "./violation.ts";
import {
  begin,
  checkAfter,
  enter,
  type Invariant,
  leave,
  settle,
  type Watch,
} from "./watch.ts";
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
/** The invariants of each decorated class, by prototype. */
const declared = /* @__PURE__ */ new WeakMap<object, Invariant[]>();
/** How many constructors are running under `construct`. */
let constructing = 0;
const guarded = /* @__PURE__ */ new WeakSet<object>();

/** The decorated prototypes whose overrides have inherited from complete parents. */
const linked = /* @__PURE__ */ new WeakSet<object>();

function startWatch(instance: object, prototype: object, base: object): Watch {
  guardClass(prototype, base);
  const decorated = [...prototypesFrom(prototype)].reverse().filter((p) =>
    declared.has(p)
  );
  for (const p of decorated) {
    if (!linked.has(p)) inheritContracts(p);
    linked.add(p);
  }
  const invariants = decorated.flatMap((p) => declared.get(p) ?? []);
  const watch = { instance, invariants, depth: 0, pending: [] };
  watches.set(instance, watch);
  return watch;
}

/**
 * Starts to watch an instance that `construct` did not see, once no constructor
 * of it runs. In Deno, a class's name inside its own body skips the decorator.
 */
function watchLate(instance: object, entry: Entry): Watch | undefined {
  const chain = [...prototypesFrom(Object.getPrototypeOf(instance ?? {}))];
  const base = chain.find((p) => declared.has(p));
  if (!base || constructing || Object.hasOwn(instance, "constructor")) {
    return undefined;
  }
  const frames = trace(entry).frames.join();
  if (chain.some((p) => frames.includes(`new ${p.constructor.name} `))) {
    return undefined;
  }
  return startWatch(instance, Object.getPrototypeOf(instance), base);
}

/** A getter counts as a call inside the object, but is not checked after. */
function guardMember(
  member: Method,
  home: object,
  name: string,
  checks: boolean,
): Method {
  /** Nothing if the call is not to be checked. */
  function watchOf(self: unknown, entry: Entry): Watch | undefined {
    const watch = watches.get(self as object);
    if (watch?.base && Object.prototype.isPrototypeOf.call(watch.base, home)) {
      watch.enteredSubclass = true;
    }
    if (suspension.isOn) return undefined;
    return watch ?? watchLate(self as object, entry);
  }

  function wrapper(this: unknown, ...args: unknown[]): unknown {
    const watch = watchOf(this, wrapper);
    if (!watch) return member.apply(this, args);
    const result = enter(watch, name, member, args);
    if (checks) leave(wrapper, watch, name, result);
    return result;
  }

  // An `await` here would put this function on the stack of a postcondition's report.
  function awaited(this: unknown, ...args: unknown[]): unknown {
    const watch = watchOf(this, awaited);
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
  return disguise(isAsync(member) ? awaited : wrapper, member);
}

/** Puts on `target` a guarded copy of each member of `source` that it would use. */
function guardMembers(source: object, target: object): void {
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
      else borrowed.add(wrapper);
      property[part] = wrapper;
    }
    if (parts.length) Object.defineProperty(target, key, property);
  }
}

/** Guards a class from `prototype` up to `base`, without touching its parents. */
function guardClass(prototype: object, base: object): void {
  for (const p of prototypesFrom(prototype)) {
    if (guarded.has(p)) return;
    const isParent = Object.prototype.isPrototypeOf.call(p, base);
    guardMembers(p, isParent ? base : p);
    if (!isParent) guarded.add(p);
  }
}

/**
 * Decorates a class with a condition that is checked after construction and
 * after each outermost call of a method or setter, in subclasses too.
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
  return (type, context) => {
    // Under `experimentalDecorators` a class comes alone, and a member with its key.
    if (context !== undefined && context.kind !== "class") {
      throw new TypeError(
        "Cannot apply @classInvariant: it is a decorator for classes",
      );
    }
    const base: object = type.prototype;
    const invariant = {
      condition,
      judge: judging(condition, undefined),
      owner: type.name || "the class",
      message,
      args,
    };
    if (declared.get(base)?.unshift(invariant)) return;
    declared.set(base, [invariant]);
    inheritContracts(base);
    guardClass(base, base);
    // Deno would put `static #private` members on the replacement, where code
    // that names the class cannot reach them.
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
      const lowest = [...prototypesFrom(newTarget.prototype)].find((p) =>
        declared.has(p)
      );
      // A decorated subclass is still being built, and checks when it is done.
      if (lowest !== base) return instance;
      const watch = startWatch(instance, newTarget.prototype, base);
      // An undecorated subclass has no fields yet, so a verdict that its
      // members took part in cannot be trusted.
      watch.base = base;
      if (!suspension.isOn) checkAfter(construct, watch, "construction");
      watch.base = undefined;
      return instance;
    }
    const watched = new Proxy(type, { construct } as ProxyHandler<typeof type>);
    Object.defineProperty(base, "constructor", { value: watched });
    copyMetadata(type, watched);
    return watched;
  };
}
