// Never run: types_test.ts has `deno check` read it under both maps.

import * as d from "@falsework/assert";
import {
  check,
  must,
  mustBeInstanceOf,
  mustNotBeEmpty,
  mustNotBeZero,
  mustSucceed,
} from "@falsework/assert/always";
import { rule } from "@falsework/assert/rule";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends
  <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<T>(
  value: T,
): {
  is<Expected>(...proof: Same<T, Expected> extends true ? [] : [never]): void;
};
declare function some<T = unknown>(): T;

export function flat() {
  const [a, b, c, e, f, g, h, i, j] = some<unknown[]>();
  d.assert(typeof a === "string");
  typeOf(a).is<string>();
  d.assertTypeOf(b, "bigint");
  typeOf(b).is<bigint>();
  d.assertInstanceOf(c, Date);
  typeOf(c).is<Date>();
  d.assertIsError(e, RangeError);
  typeOf(e).is<RangeError>();
  d.assertOneOf(f, ["a", "b"]);
  typeOf(f).is<"a" | "b">();
  d.assertSchema(g, rule.array(rule.number()));
  typeOf(g).is<number[]>();
  d.requires(typeof h === "number");
  typeOf(h).is<number>();
  d.assertStrictEquals(i, some<Date>());
  typeOf(i).is<Date>();
  d.assertImplements(j, ["read"]);
  j.read();

  const [k, l, m, n] = some<(string | Date | null)[]>();
  d.assertExists(k);
  d.assertNotInstanceOf(k, Date);
  typeOf(k).is<string>();
  d.assertNullish(l);
  typeOf(l).is<null>();
  d.assertFalse(m === null);
  d.assertNotZero(n);
  typeOf(n).is<string | Date>();
  const count = some<number | undefined>();
  d.assertInteger(count);
  typeOf(count).is<number>();
  d.assertInRange(5, 1, 10);
  typeOf(d.assumeExists(some<Date | null>())).is<Date>();
  typeOf(d.assertThrows(() => {}, RangeError)).is<RangeError | undefined>();
  typeOf(d.assertRejects(() => Promise.resolve(), RangeError)).is<
    Promise<RangeError | undefined>
  >();
  d.assertEvery(new Map([["a", 1]]), (value) => value.toFixed());
  // @ts-expect-error: a case is left
  d.assertNever(some<"left">());
}

export function always() {
  typeOf(must(some<Date | undefined>())).is<Date>();
  typeOf(mustNotBeZero(some<Date | 0 | null>())).is<Date>();
  typeOf(mustNotBeEmpty(some<string | undefined>())).is<string>();
  typeOf(mustBeInstanceOf(some(), Date)).is<Date>();
  typeOf(mustSucceed(some<[Date, null] | [null, Error]>())).is<Date>();
  typeOf(mustSucceed(some<[Date, Error | null]>())).is<Date>();
  typeOf(
    mustSucceed(
      some<{ data: Date; error: null } | { data: null; error: Error }>(),
    ),
  ).is<Date>();
  typeOf(check(() => {})).is<d.AssertionError | undefined>();
  typeOf(check(() => d.fail())).is<d.AssertionError | undefined>();
  typeOf(rule.string().isWord().must(some())).is<string>();
  typeOf(rule.array(rule.date()).isNotEmpty().mustAll(some())).is<Date[]>();
  typeOf(rule.of<Date | null>().exists().must(some())).is<Date>();
  typeOf(rule.duration().isPositive().must(some())).is<Temporal.Duration>();
}

export async function chains() {
  d.assertThat(1).isEqualTo(2).not.isNegative().isCloseTo(1);
  d.assertThat("a").isEqualTo("b").hasLength(1).hasExtension("ts");
  d.assertThat(true).isEqualTo(false).isTrue();
  d.assertThat(some<string | undefined>()).exists().isWord();
  d.assertThat(some()).isInstanceOf(Date).isGreaterThan(new Date());
  d.assertThat({ total: 1, tags: ["a"] }).has(
    (o) => o.total,
    (t) => t.isGreaterThan(0),
  )
    .has("tags", (tags) => tags.each((tag) => tag.isWord())).matchesObject({
      total: 1,
    });
  d.assertThat(new Map([["a", 1]])).hasEntry("a", 1).satisfies((map) =>
    map.size > 0
  );
  d.assertThat(Temporal.Now.zonedDateTimeISO()).isInTimeZone("UTC");
  await d.assertThat(new Response()).hasStatus(200).hasHeader("a")
    .hasBodyIncluding("");
  await d.assertThat(Promise.resolve()).isSettled();
  // @ts-expect-error: a number has no length
  d.assertThat(1).hasLength(1);
  // @ts-expect-error: a string has no sign
  d.assertThat("a").isPositive();
  // @ts-expect-error: a Date is no collection
  d.assertThat(new Date()).isEmpty();
  // @ts-expect-error: the items are numbers
  d.assertThat([1]).contains("a");
  // @ts-expect-error: a number has no items
  d.assertThat(1).each(() => {});
  // @ts-expect-error: rules offer the same steps
  rule.number().isWord();
}

export const sqrt = d.contract((x: number) => Math.sqrt(x), {
  requires: (x) => x >= 0,
  old: (x) => x.toFixed(),
  ensures: ({ result, args, old }) => result >= args[0] && old.length > 0,
});
typeOf(sqrt).is<(x: number) => number>();

@d.classInvariant((a: Account) => a.balance >= 0)
export class Account {
  balance = 0;
  @d.pre((n: number) => n > 0)
  @d.post(({ result, self }) => result >= 0 && self.balance >= 0)
  withdraw(n: number, _note?: string): number {
    return this.balance -= n;
  }
  @d.pre(function (this: Account, n) {
    return n < this.balance;
  })
  @d.post(({ result, old }) => result.length !== old, {
    old() {
      return this.balance;
    },
  })
  load(_n: number): Promise<string> {
    return Promise.resolve("");
  }
  @d.post(({ result }) => result > 0)
  get size(): number {
    return 1;
  }
  // @ts-expect-error: the argument is a number
  @d.pre((n: string) => n.length)
  wrong(_n: number): void {}
}
