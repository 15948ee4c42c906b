// Never run: it is checked under the strictest options, where `xs[0]` may be undefined.

import { type } from "npm:arktype@^2";
import * as v from "npm:valibot@^1.6.0";
import { z } from "npm:zod@^4.6.7";
import * as d from "../../mod.ts";
import { type Rule, rule } from "../../rule.ts";

declare function some<T = unknown>(): T;
declare function take<T>(...values: T[]): void;

export function lengths<T>(
  items: readonly T[],
  xs: number[],
  ys: string[],
  bytes: Uint8Array,
) {
  d.assertNotEmpty(items);
  take<T>(items[0]);
  d.assertNotEmpty(bytes);
  take<number>(bytes[0]);
  d.assertLength(xs, 2);
  const [a, b] = xs;
  take<number>(a, b, xs[1]);
  // @ts-expect-error: past the end
  take<number>(xs[2]);
  xs.push(1);
  d.assertLength(xs, 3);
  take<boolean>(xs.length === 0);
  d.assertLength(ys, some<number>());
  // @ts-expect-error: the length may be 0
  take<string>(ys[0]);
  const text = some<"a" | "b">(), set = some<Set<number>>();
  d.assertNotEmpty(text);
  d.assertLength(set, 1000);
  take<"a" | "b">(text);
  take<number>(...set);
}

export function keys(
  record: Record<string, number>,
  user: { name?: string },
  bag: object,
  map: Map<string, Date>,
  xs: number[],
) {
  d.assertHasKey(record, "a");
  take<number>(record.a, record["a"]);
  d.assertHasKey(record, some<"b" | "c">());
  d.assertHasKey(record, some<string>());
  // @ts-expect-error: it may have been the other
  take<number>(record["b"]);
  d.assertHasKey(user, "name");
  take<string>(user.name);
  d.assertHasKey(bag, "id");
  take<unknown>(bag.id);
  d.assertHasKey(map, "a");
  take<Date>(map.get("a"));
  // @ts-expect-error: another key
  take<Date>(map.get("b"));
  d.assertHasKey(xs, 3);
  take<number>(xs[3]);
}

export function guards(
  xs: unknown[],
  ys: readonly (string | null)[],
  set: Set<unknown>,
  record: Record<string, unknown>,
) {
  const isText = (value: unknown): value is string => typeof value === "string";
  d.assertEvery(xs, isText);
  take<string[]>(xs, xs.map((x) => x.trim()));
  for (const x of xs) take<string>(x);
  xs.push(1);
  d.assertEvery(ys, (y) => y !== null);
  take<readonly string[]>(ys);
  d.assertEvery(set, isText);
  take<string>(...set);
  d.assertEvery(record, isText);
  take<string | undefined>(record["a"]);
}

export function options() {
  const method = rule.string().isOneOf(["GET", "PUT"]).isNotEqualTo("HEAD");
  take<"GET" | "PUT">(method.must(some()), ...rule.array(method).must(some()));
  take<1 | 2>(rule.of().isOneOf(new Set([1, 2] as const)).must(some()));
  take<Rule<string>>(method);
  rule.date().isOneOf([new Date()]);
  // @ts-expect-error: it is anything else
  take<"GET">(rule.string().not.isOneOf(["GET"]).must(some()));
}

export function schemas(a: unknown, b: unknown, c: unknown) {
  d.assertSchema(a, z.object({ id: z.number() }));
  d.assertSchema(b, v.object({ id: v.number() }));
  d.assertSchema(c, type({ id: "number" }));
  take<number>(a.id, b.id, c.id);
  rule.of().fitsSchema(z.string()).fitsSchema(v.string()).fitsSchema(
    type("string"),
  );
}

interface Pattern {
  id: number;
}
d.assertObjectMatch({ id: 1 }, some<Pattern>());
