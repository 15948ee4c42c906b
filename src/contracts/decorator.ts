// The two protocols by which a compiler applies a decorator to a member.

import type { Clause } from "./clauses.ts";
import {
  bindingsAt,
  bindMethod,
  inheritContracts,
  type Member,
} from "./inheritance.ts";
import { type Method, type Part, prototypesFrom } from "./wrappers.ts";

type Terms = Omit<Clause, "fn">;

const PART_OF: Record<string, Part | undefined> = {
  method: "value",
  getter: "get",
  setter: "set",
};

function misplaced({ check }: Terms): TypeError {
  return new TypeError(
    `Cannot apply @${check}: it is a decorator for methods, getters and setters`,
  );
}

/** The class or prototype, among those of `self`, in which a member was written. */
function homeOf(
  self: object,
  { key, part, binding }: Member,
  metadata: unknown,
): object | undefined {
  const chain = [...prototypesFrom(self)];
  return chain.find((p) => bindingsAt(p, key, part).includes(binding)) ??
    // The member is private, or another library's decorator has wrapped it.
    chain.findLast((p) => {
      const type = typeof p === "function" ? p : p.constructor;
      return metadata &&
        Object.getOwnPropertySymbols(type ?? {}).some((symbol) =>
          Object.getOwnPropertyDescriptor(type, symbol)?.value === metadata
        );
    });
}

function standard(
  terms: Terms,
  fn: Method,
  context: ClassMethodDecoratorContext,
): Method {
  const part = PART_OF[context.kind];
  if (!part) throw misplaced(terms);
  const binding = bindMethod(fn, [{ ...terms, fn }]);
  const member = { key: context.name, part, binding };
  let isPlaced = false;
  // A standard decorator does not get its class, so the first initializer to run finds it from `this`.
  context.addInitializer(function () {
    if (isPlaced) return;
    isPlaced = true;
    const home = homeOf(this as object, member, context.metadata);
    if (home) inheritContracts(home, member);
  });
  return binding.wrapper;
}

function legacy(
  terms: Terms,
  home: object,
  key: PropertyKey,
  property: PropertyDescriptor | undefined,
): PropertyDescriptor {
  // A legacy decorator gets the getter and the setter together. `@pre` prefers the
  // setter, which has arguments, and `@post` the getter, which has a result.
  const parts: Part[] = terms.requires
    ? ["value", "set", "get"]
    : ["value", "get", "set"];
  const part = parts.find((part) => typeof property?.[part] === "function");
  if (!property || !part) throw misplaced(terms);
  const fn: Method = property[part];
  const binding = bindMethod(fn, [{ ...terms, fn }]);
  inheritContracts(home, { key, part, binding });
  return Object.assign(property, { [part]: binding.wrapper });
}

/** A decorator that adds a clause, with or without `experimentalDecorators`. */
export function memberDecorator(
  terms: Terms,
): (target: unknown, context: unknown, property?: unknown) => unknown {
  return (target, context, property) =>
    typeof context === "object"
      ? standard(terms, target as Method, context as never)
      : legacy(terms, target as object, context as string, property as never);
}
