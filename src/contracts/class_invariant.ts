import { type Entry, type Message, trace } from "../report/error.ts";
import { show } from "../report/show.ts";
import { disguise, type Method, replace } from "./contract.ts";
import type { InstanceDecorator } from "./types.ts";
import { judging, violate } from "./violation.ts";

interface Invariant {
  condition: unknown;
  owner: string;
  message: Message | undefined;
  args: unknown[];
}

/** An instance that has been constructed. */
interface Watch {
  invariants: Invariant[];
  /** How many of its methods are running or pending. */
  depth: number;
  /** The decorated prototype, until the check after construction is done. */
  base?: object;
  /** Set when a member from below `base` runs. */
  enteredSubclass?: boolean;
}

const watches = /* @__PURE__ */ new WeakMap<object, Watch>();
/** The invariants of each decorated class, by prototype. */
const declared = /* @__PURE__ */ new WeakMap<object, Invariant[]>();
/** How many constructors are running under `construct`. */
let constructing = 0;
const guarded = /* @__PURE__ */ new WeakSet<object>();

function* prototypesFrom(first: object | null): Iterable<object> {
  for (
    let p = first;
    p && p !== Object.prototype;
    p = Object.getPrototypeOf(p)
  ) yield p;
}

function checkInstance(
  entry: Entry,
  instance: object,
  watch: Watch,
  after: string,
): void {
  // The invariant's own calls to methods are inner calls.
  watch.depth++;
  try {
    for (const { condition, owner, message, args } of watch.invariants) {
      watch.enteredSubclass = false;
      const verdict = judging(condition).call(instance, instance);
      if (verdict === true || watch.base && watch.enteredSubclass) continue;
      violate(
        {
          entry,
          check: "classInvariant",
          kind: "invariant",
          owner: `${owner} after ${after}`,
          verdict,
          condition,
          actual: instance,
          facts: () => [`Instance: ${show(instance)}`],
        },
        message,
        args,
      );
    }
  } finally {
    watch.depth--;
  }
}

function invariantsOf(prototype: object): Invariant[] {
  return [...prototypesFrom(prototype)].reverse().flatMap((p) =>
    declared.get(p) ?? []
  );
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
  guardClass(chain[0], base);
  const watch = { invariants: invariantsOf(chain[0]), depth: 0 };
  watches.set(instance, watch);
  return watch;
}

/** A getter counts as a call inside the object, but is not checked after. */
function guardMember(
  member: Method,
  home: object,
  name: string,
  checks: boolean,
): Method {
  async function settle(
    promise: unknown,
    instance: object,
    watch: Watch,
  ): Promise<unknown> {
    let result;
    watch.depth++;
    try {
      result = await promise;
    } finally {
      watch.depth--;
    }
    if (!watch.depth) checkInstance(settle, instance, watch, name);
    return result;
  }

  function wrapper(this: unknown, ...args: unknown[]): unknown {
    const instance = this as object;
    const watch = watches.get(instance) ?? watchLate(instance, wrapper);
    if (!watch) return member.apply(this, args);
    watch.enteredSubclass ||= !!watch.base &&
      Object.prototype.isPrototypeOf.call(watch.base, home);
    let result;
    watch.depth++;
    try {
      result = member.apply(this, args);
    } finally {
      watch.depth--;
    }
    if (!checks) return result;
    if (result instanceof Promise) return settle(result, instance, watch);
    if (!watch.depth) checkInstance(wrapper, instance, watch, name);
    return result;
  }
  return disguise(wrapper, member);
}

/** Puts on `target` a guarded copy of each member of `source` that it would use. */
function guardMembers(source: object, target: object): void {
  for (const key of Reflect.ownKeys(source)) {
    const property = Object.getOwnPropertyDescriptor(source, key)!;
    const isShadowed = source !== target && Object.hasOwn(target, key);
    if (key === "constructor" || isShadowed || !property.configurable) continue;
    const parts = (["value", "get", "set"] as const).filter((part) =>
      typeof property[part] === "function"
    );
    for (const part of parts) {
      const wrapper = guardMember(
        property[part],
        source,
        String(key),
        part !== "get",
      );
      property[part] = source === target
        ? replace(property[part], wrapper)
        : wrapper;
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
export function classInvariant<T>(
  condition: (this: T, instance: T) => unknown,
  message?: Message,
  ...args: unknown[]
): InstanceDecorator<T> {
  return (type, context) => {
    if (context?.kind !== "class") {
      throw new TypeError(
        "Cannot apply @classInvariant: it is a standard decorator for classes",
      );
    }
    const base: object = type.prototype;
    const invariant = {
      condition,
      owner: type.name || "the class",
      message,
      args,
    };
    if (declared.get(base)?.unshift(invariant)) return;
    declared.set(base, [invariant]);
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
      guardClass(newTarget.prototype, base);
      const watch: Watch = {
        invariants: invariantsOf(newTarget.prototype),
        depth: 0,
        // An undecorated subclass has no fields yet, so a verdict that its
        // members took part in cannot be trusted.
        base,
      };
      watches.set(instance, watch);
      checkInstance(construct, instance, watch, "construction");
      watch.base = undefined;
      return instance;
    }
    const watched = new Proxy(type, { construct } as ProxyHandler<typeof type>);
    Object.defineProperty(base, "constructor", { value: watched });
    return watched;
  };
}
