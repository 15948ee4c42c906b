// Only type-checked: conditions that could not fail do not compile.

import * as d from "../../mod.ts";

declare const n: number, text: string, mystery: unknown, error: Error | null;
declare const ready: Promise<boolean>, found: { id: number } | undefined;
declare const record: Record<string, unknown>;

export function inline<T>(item: T | undefined): T {
  d.requires(mystery);
  d.requires(JSON.parse(text));
  d.requires(found, "a %s", "message");
  d.ensures(() => n > found.id);
  d.ensures(() => mystery);
  d.invariant(() => text.match(/a/));
  // @ts-expect-error: a promise
  d.requires(ready);
  // @ts-expect-error: a promise
  d.ensures(async () => await ready);
  // @ts-expect-error: no `return`
  d.invariant(() => {
    n > 0;
  });
  // @ts-expect-error: a function
  d.invariant(() => text.isWellFormed);
  d.requires(item);
  return item;
}

// @ts-expect-error: a promise
d.contract((s: string) => s, { requires: () => ready });
// @ts-expect-error: a function
d.contract((s: string) => s, { ensures: ({ result }) => result.trim });
// @ts-expect-error: no `return`
d.contract((n: number) => n, {
  requires: (n) => {
    n > 0;
  },
});
d.contract(() => found, { ensures: ({ result }) => result?.id });
// @ts-expect-error: a value
d.contract(() => 1, { requires: n > 0 });

// @ts-expect-error: a promise
@d.classInvariant(() => ready)
export class Decorated {
  // @ts-expect-error: no `return`
  @d.pre((n: number) => {
    n > 0;
  })
  // @ts-expect-error: a promise
  @d.post(() => ready)
  method(_n: number): void {}
}

class Hidden<T> {
  items: T[] = [];
  private constructor() {}
}
d.addInvariant(Hidden, (hidden) => hidden.items.length < 9, "a %s", "message");
// @ts-expect-error: no such member
d.addInvariant(Hidden, (hidden) => hidden.size);
// @ts-expect-error: a promise
d.addInvariant(Hidden, () => ready);
// @ts-expect-error: an instance
d.addInvariant(new Decorated(), () => true);

d.assertAll("fine", {
  error,
  mystery,
  found,
  text,
  flag: n > 0,
  lazy: () => n > 0,
  checks: () => d.assert(n),
  parses: () => void JSON.parse(text),
  slot: () => error,
});
d.assertAll("fine", record);
// @ts-expect-error: `null` would pass
d.assertAll("g", { "has id": text.match(/\d/) });
// @ts-expect-error: `null` would pass
d.assertAll("g", { "has id": () => text.match(/\d/) });
// @ts-expect-error: `undefined` would pass
d.assertAll("g", { "has one": () => [n].find((n) => n > 0) });
// @ts-expect-error: a promise
d.assertAll("g", { ready });
// @ts-expect-error: a promise
d.assertAll("g", { ready: () => ready });
