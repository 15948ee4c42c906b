// Never run: a callback that could not fail does not compile, and a sound one does.

import * as d from "../../mod.ts";
import { rule } from "../../rule.ts";

declare function some<T = unknown>(): T;
const list = d.assertThat([1, 2]), order = d.assertThat({ total: 1 });
const flag = some<boolean>(), text = some<string>();

export function parts() {
  list.each((n) => n.isPositive()).each(rule.number()).each((n) => {
    n.isPositive();
  });
  list.each((n) => flag && n.isPositive()).each((n) => flag || n.isZero());
  list.each(some<(n: d.Chain<number>) => unknown>());
  order.has<number>((o) => o.total, (t) => t.isPositive());
  // @ts-expect-error: a boolean
  list.each((n) => Number.isNaN(n));
  // @ts-expect-error: the step is not called
  list.each((n) => n.isPositive);
  // @ts-expect-error: nor is the last
  list.each((n) => flag && n.isPositive().isInteger);
  // @ts-expect-error: a promise
  list.each((n) => Promise.resolve(n.isPositive()));
  // @ts-expect-error: the rule is not run
  list.each(() => rule.number());
  // @ts-expect-error: a boolean
  order.has("total", (t) => Number.isNaN(t));
  // @ts-expect-error: the step is not called
  order.has((o) => o.total, (t) => t.isPositive);
  // @ts-expect-error: a rule's function must return it
  rule.array(rule.number()).each((n) => void n.isPositive());
}

export async function predicates() {
  d.assertEvery([text], (s) => s.match(/a/));
  d.assertEvery<string[]>([text], (s) => s.length);
  d.assertEvery(some<{ run?: () => void }[]>(), (job) => job.run);
  d.assertEvery([1], some<(n: number) => unknown>());
  list.containsExactlyMatching([(n) => n > 1, (n) => n.toFixed()]);
  list.containsExactlyMatching(some<((n: number) => boolean)[]>());
  await d.assertEventually(() => Promise.resolve(flag));
  d.assertDoesNotThrow(() => JSON.parse(text));
  d.assertDoesNotThrow(() => {});
  // @ts-expect-error: no return
  d.assertEvery([1], (n) => void n);
  // @ts-expect-error: a promise
  d.assertEvery([1], (n) => Promise.resolve(n > 0));
  // @ts-expect-error: the method is not called
  d.assertEvery([text], (s) => s.trim);
  // @ts-expect-error: no return
  list.not.containsMatching(() => {});
  // @ts-expect-error: a promise
  list.containsExactlyMatching([(n) => n > 1, () => Promise.resolve(true)]);
  // @ts-expect-error: the rule is not run
  list.satisfies(() => rule.array());
  // @ts-expect-error: a promise
  rule.number().satisfies(() => Promise.resolve(true));
  // @ts-expect-error: no return
  await d.assertEventually(async () => {});
  // @ts-expect-error: the method is not called
  await d.assertConsistently(() => text.trim);
  // @ts-expect-error: a promise
  d.assertDoesNotThrow(() => Promise.resolve());
}

export function groups() {
  d.assertAll("g", some<Record<string, unknown>>());
  d.assertAll("g", {
    flag,
    slot: some<TypeError | null>(),
    lazySlot: () => some<Error | undefined>(),
    found: some<string | undefined>(),
    parses: () => JSON.parse(text),
    checks: () => d.assert(flag),
    nothing: () => void text,
  });
  // @ts-expect-error: no match would pass
  d.assertAll("g", { "has id": text.match(/\d/) });
  // @ts-expect-error: so would no header
  d.assertAll("g", { "has type": () => new Headers().get("type") });
  // @ts-expect-error: and no item
  d.assertAll("g", { "has one": () => [1].find((n) => n > 1) });
  // @ts-expect-error: a promise
  d.assertAll("g", { later: () => Promise.resolve(true) });
}

export function generic<T>(items: T[], test: (item: T) => boolean): T[] {
  d.assertEvery(items, test);
  d.assertEvery(items, (item) => item);
  d.assertThat(items).satisfies((all) => all[0]);
  d.assertDoesNotThrow(() => items[0]);
  d.assertEventually(() => Promise.resolve(items[0]));
  d.assertThat(items).each((item) => item.exists()).satisfies((all) =>
    all.length
  );
  d.assertAll("g", { some: items.length > 0 });
  return items;
}

export function bounded<Key extends string, Row extends { id: string }>(
  counts: Record<Key, number>,
  key: Key,
  row: Row,
) {
  d.assertHasKey(counts, key);
  counts[key] = 1;
  d.assertAll("g", { row, lazy: () => row });
}

export function genericEntries<
  T,
  Key extends keyof T,
  Name extends string | undefined,
  Group extends Record<string, unknown>,
>(x: T, key: Key, name: Name, group: Group, optional?: T) {
  d.assertAll("g", { x });
  d.assertAll("g", { x, flag, slot: some<Error | null>() });
  d.assertAll("g", { lazy: () => x });
  d.assertAll("g", { optional });
  d.assertAll("g", { part: x[key] });
  d.assertAll("g", { name });
  d.assertAll("g", group);
}

export async function presence(
  job: Promise<number> | undefined,
  query: PromiseLike<number> | null,
  either: Promise<number> | number,
) {
  d.invariant(job);
  d.requires(query, "no query");
  d.ensures(either);
  const button = some<{ onClick(): void; save: () => Promise<void> }>();
  d.requires(() => button.onClick);
  d.classInvariant((b: typeof button) => b.onClick);
  d.assertEvery([button], (b) => b.save);
  // @ts-expect-error: the answer is in the result of a call
  d.assertEvery(some<{ isOpen: () => boolean }[]>(), (door) => door.isOpen);
  return (await job).toFixed() + (await query).toFixed();
}

export function afterNarrowing(xs: number[]) {
  d.assertNotEmpty(xs);
  let rest: number[] = xs;
  rest = rest.slice(1);
  const check: typeof d.assertNotEmpty = d.assertNotEmpty;
  check(rest);
}

export function genericConditions<T>(item: T) {
  d.requires(() => item);
  d.ensures(() => item);
  d.invariant(() => item);
  d.classInvariant((box: { item: T }) => box.item);
  d.contract((given: T) => given, {
    requires: (given) => given,
    ensures: ({ result }) => result,
  });
  return class Box {
    @d.pre((given: T) => given)
    @d.post(({ result }) => result)
    put(given: T): T {
      return given;
    }
  };
}
