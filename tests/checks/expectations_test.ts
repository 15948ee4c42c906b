// Patterns with matchers, expected errors, and the options `tolerance` and `ignore`.

import {
  deepEqual,
  equal as is,
  match,
  ok,
  throws,
} from "../support/assert.ts";
import nodeAssert from "node:assert";
import { test } from "node:test";
import { type } from "npm:arktype@2";
import * as z from "npm:zod@^4.6.7";
import {
  assertContains,
  assertEquals,
  assertEventually,
  assertIsError,
  assertNotContains,
  assertNotEquals,
  assertNotStrictEquals,
  assertObjectMatch,
  assertRejects,
  assertThat,
  assertThrows,
  check,
} from "../../always.ts";
import { equal } from "../../equal.ts";
import { rule } from "../../rule.ts";
import { configured, failure, rejection, words } from "../support/failure.ts";
import { fc, property, samples } from "../support/random.ts";

const thrower = (error) => () => {
  throw error;
};
const passes = (run) => !check(run);
const even = { asymmetricMatch: (n) => n % 2 === 0 };
const slow = z.number().refine(() => Promise.resolve(true));

test("a matcher in a pattern accepts any value that fits, at any depth", () => {
  const places = [
    (id) => ({ id }),
    (id) => ({ list: [0, { id }] }),
    (id) => ({ map: new Map([["k", id]]) }),
    (id) => ({ map: new Map([[{ id }, id]]) }),
    (id) => ({ set: new Set(["a", id]) }),
    (id) => ({ set: new Set([{ id }]) }),
    (id) => ({ error: new Error("m", { cause: id }) }),
  ];
  const matchers = [
    rule.number().isLessThan(3),
    z.number().max(2),
    type("number < 3"),
    even,
  ];
  for (const at of places) {
    for (const matcher of matchers) {
      assertObjectMatch(at(2), at(matcher));
      assertThat(at(5)).not.matchesObject(at(matcher));
      failure(() => assertObjectMatch(at(5), at(matcher)));
    }
  }
  assertObjectMatch({ a: 1 }, z.object({ a: z.number() }));
  failure(() => assertObjectMatch({}, { id: rule.of() }));
  failure(() => assertEquals({ id: 2 }, { id: even }));
  // Each matcher needs a member of its own.
  assertObjectMatch(new Set([2, 3]), new Set([rule.number(), even]));
  failure(() =>
    assertObjectMatch(new Set([2, "a"]), new Set([rule.number(), even]))
  );
});

test("a failed matcher gives the path and its own words", async () => {
  const report = (...args) => words(failure(() => assertObjectMatch(...args)));
  const text = report(
    { id: "5", user: { age: -1 } },
    {
      id: rule.number("no number"),
      user: z.object({ age: z.number().min(0, "too young") }),
    },
  );
  match(text, /to match { id: \[falsework schema\], user: \[zod schema\] }/);
  match(text, /2 differences:\s+\.id: no number\s+\.user\.age: too young/);
  await configured({ redact: /password/ }, () => {
    const hidden = report({ password: "abc" }, { password: type("'x'") });
    ok(!hidden.includes("abc"), hidden);
  });
});

const ERROR = Object.assign(new RangeError("a timeout"), {
  code: "A",
  info: { n: 2, more: 1 },
});
const FITTING = [
  /timeout/,
  /^a timeout$/g,
  { code: "A" },
  { message: /time/ },
  { message: rule.string(), info: { n: even } },
  new RangeError("a timeout"),
  (error) => error.code === "A",
  function (error) {
    return error.code === "A";
  },
  z.object({ code: z.literal("A") }),
  type({ code: "'A'" }),
];
const UNFITTING = [
  /other/,
  { code: "B" },
  { code: "A", message: "timeout" },
  { missing: undefined },
  new RangeError("other"),
  new TypeError("a timeout"),
  (_) => false,
  (_) => {},
  function (_) {
    return false;
  },
  z.object({ code: z.literal("B") }),
];

test("an error is matched in every check, alone or after a class", async () => {
  const fn = thrower(ERROR), rejects = () => Promise.reject(ERROR);
  for (const expected of [...FITTING, ...UNFITTING]) {
    const fits = FITTING.includes(expected);
    for (const args of [[expected], [RangeError, expected]]) {
      const verdicts = [
        passes(() => assertThrows(fn, ...args)),
        passes(() => assertIsError(ERROR, ...args)),
        passes(() => assertThat(fn).throws(...args)),
        !passes(() => assertThat(fn).not.throws(...args)),
        passes(() => assertThat(ERROR).isError(...args)),
        !rule.of().isError(...args).check(ERROR),
        !await check(() => assertRejects(rejects, ...args)),
        !await check(() => assertThat(rejects).rejects(...args)),
      ];
      deepEqual(verdicts, verdicts.map(() => fits), String(expected));
      if (fits) continue;
      for (
        const run of [
          () => assertThrows(fn, ...args, "mine"),
          () => assertIsError(ERROR, ...args, "mine"),
          () => assertThat(fn).throws(...args, "mine"),
        ]
      ) match(failure(run).message, /^mine\n/);
    }
    failure(() => assertThrows(fn, TypeError, expected));
    failure(() => assertThrows(() => {}, expected));
  }
  match(
    words(failure(() => assertThrows(fn, { code: "B" }))),
    /\.code: "A", expected "B"/,
  );
});

test("a message in the place of an expected error stays the check's own", () => {
  function lazy() {
    return "mine";
  }
  for (
    const message of ["mine", () => "mine", lazy, { message: "mine", cause: 1 }]
  ) {
    is(assertThrows(thrower(ERROR), message), ERROR);
    match(failure(() => assertThrows(() => {}, message)).message, /^mine\n/);
  }
});

test("generated errors and expectations get the verdict of node:assert", () => {
  const parts = fc.record({
    Class: fc.constantFrom(Error, TypeError, class Own extends TypeError {}),
    message: fc.constantFrom("a", "ab", ""),
    fields: fc.record({
      code: fc.constantFrom("A", "B", 1, undefined, null),
      info: fc.constantFrom(1, 2).map((n) => ({ list: [n] })),
    }, { requiredKeys: [], noNullPrototype: true }),
  });
  const errorOf = ({ Class, message, fields }) =>
    Object.assign(new Class(message), fields);
  const forms = [
    ({ Class }) => Class,
    errorOf,
    ({ message }) => new RegExp(`${message}$`),
    ({ Class }) => new RegExp(`^${Class.name}`),
    ({ Class, fields }) => ({ name: Class.name, ...fields }),
    ({ message, fields }) => ({
      message: new RegExp(`^${message}`),
      ...fields,
    }),
    () => ({ code: /A/ }),
    ({ fields }) => (error) => error.code === fields.code,
    () => (error) => error.code,
  ];
  const verdicts = { true: 0, false: 0 };
  property(
    samples(3000),
    parts,
    parts,
    fc.constantFrom(...forms),
    (thrown, wanted, form) => {
      const fn = thrower(errorOf(thrown)), expected = form(wanted);
      let verdict = true;
      try {
        nodeAssert.throws(fn, expected);
      } catch {
        verdict = false;
      }
      // Node compares an expected Error's name, where we ask for its class too.
      if (form === errorOf) verdict &&= errorOf(thrown) instanceof wanted.Class;
      verdicts[verdict]++;
      return passes(() => assertThrows(fn, expected)) === verdict;
    },
  );
  ok(
    verdicts.true > samples(300) && verdicts.false > samples(300),
    JSON.stringify(verdicts),
  );
});

class Open {
  constructor(x, updatedAt) {
    Object.assign(this, { x, updatedAt });
  }
}
class Closed {
  #x;
  #at;
  constructor(x, at) {
    this.#x = x;
    this.#at = at;
  }
  get x() {
    return this.#x;
  }
  get updatedAt() {
    return this.#at;
  }
  toString() {
    return `${this.#x} at ${this.#at}`;
  }
}

test("tolerance and ignore hold at any depth, in every kind of container", () => {
  const makers = [
    (x, updatedAt) => ({ rows: [[x]], updatedAt }),
    (x, at) => [{ data: Float64Array.of(0, x), [`at${at}`]: 1 }],
    (x, at) => new Map([["x", x], ["updatedAt", at]]),
    (x, updatedAt) => new Map([[{ x, updatedAt }, x], [{}, 1]]),
    (x, updatedAt) => new Set([{ x, updatedAt }, x, "a"]),
    (x, at) => new Open(x, at),
    (x, at) => ({ inner: new Closed(x, at) }),
    (x, at) => Object.assign(new Error("m", { cause: x }), { updatedAt: at }),
    (x, updatedAt) => {
      const node = { x, updatedAt, peers: new Set() };
      node.peers.add(node).add({ node });
      return node;
    },
  ];
  const both = { tolerance: 1e-9, ignore: ["updatedAt", /^at\d/g] };
  const cases = [
    [0.3, both, true],
    [0.31, both, false],
    [0.3, { tolerance: 1e-9 }, false],
    [0.3, { ignore: both.ignore }, false],
  ];
  for (const make of makers) {
    for (const [x, options, wanted] of cases) {
      const a = make(0.1 + 0.2, 1), b = make(x, 2);
      const verdicts = [
        equal(a, b, options),
        equal(b, a, options),
        passes(() => assertEquals(a, b, options)),
        !passes(() => assertNotEquals(a, b, options)),
        passes(() => assertObjectMatch(a, b, options)),
        passes(() => assertThat(a).isEqualTo(b, options)),
        !passes(() => assertThat(a).isNotEqualTo(b, options)),
        passes(() => assertThat(a).matchesObject(b, options)),
      ];
      deepEqual(
        verdicts,
        verdicts.map(() => wanted),
        `${make} with ${Object.keys(options)}`,
      );
    }
  }
  const near = { tolerance: 1 };
  ok(
    equal(1, 2, near) && equal([1n, NaN, Infinity], [2n, NaN, Infinity], near),
  );
  for (
    const [a, b] of [[1, "1"], [1, 1n], [NaN, 1], [new Date(0), new Date(1)], [[
      1,
    ], [1, 1]]]
  ) {
    is(equal(a, b, near), false);
  }
});

test("the members of a Set are paired off under a tolerance as brute force does", () => {
  const fits = (xs, ys) =>
    !xs.length ||
    ys.some((y, i) =>
      Math.abs(xs[0] - y) <= 1 && fits(xs.slice(1), ys.toSpliced(i, 1))
    );
  const members = fc.uniqueArray(fc.nat(6), { minLength: 4, maxLength: 4 });
  property(
    500,
    members,
    members,
    (xs, ys) =>
      equal(new Set(xs), new Set(ys), { tolerance: 1 }) === fits(xs, ys),
  );
  const many = (shift) => Array.from({ length: 2000 }, (_, i) => i + shift);
  for (const run of [assertEquals, assertNotEquals]) {
    match(
      failure(() =>
        run(new Set(many(0)), new Set(many(0.1).reverse()), { tolerance: 0.2 })
      ).message,
      /too many members/,
    );
  }
});

test("the diff leaves out what the options forgave", () => {
  const rows = (shift, at) => [1, 2, 3].map((x) => ({ x: x + shift, at }));
  const text = words(
    failure(() =>
      assertEquals([{ x: 9 }, ...rows(0, 1)], rows(1e-12, 2), {
        tolerance: 1e-9,
        ignore: ["at"],
        message: "mine",
      })
    ),
  );
  match(
    text,
    /^mine\n.*within 1e-9, but for the keys \["at"\]\s+1 difference:\s+\[0\]: unexpected { x: 9 }/,
  );
});

test("bad input fails a check and its negation, and says why", async () => {
  for (
    const [options, why] of [
      [{ tolerence: 1 }, /no option "tolerence"/],
      [{ tolerance: -1 }, /zero or more/],
      [{ tolerance: NaN }, /zero or more/],
      [{ tolerance: "1" }, /zero or more/],
      [{ ignore: "id" }, /array of key names/],
      [{ ignore: [() => true] }, /array of key names/],
    ]
  ) {
    for (const other of [1, 2]) {
      for (
        const run of [
          () => assertEquals(1, other, options),
          () => assertNotEquals(1, other, options),
          () => assertObjectMatch([1], [other], options),
          () => assertThat(1).isEqualTo(other, options),
          () => assertThat(1).not.isEqualTo(other, options),
          () => assertThat([1]).not.matchesObject([other], options),
        ]
      ) match(failure(run).message, why);
      throws(() => equal(1, other, options), why);
    }
  }
  const fn = thrower(ERROR), near = { tolerance: 1 };
  for (
    const [run, why] of [
      [() => assertObjectMatch({ n: 1 }, { n: slow }), /async schema/],
      [
        () => assertThat({ a: 1, n: 1 }).not.matchesObject({ a: 2, n: slow }),
        /async schema/,
      ],
      [() => assertThrows(fn, {}), /empty pattern/],
      [() => assertThrows(fn, RangeError, {}), /empty pattern/],
      [() => assertThat(() => {}).not.throws({}), /empty pattern/],
      [() => assertThat(1).not.isError({}), /empty pattern/],
      [() => assertThrows(fn, 5), /Needs a class, RegExp/],
      [() => assertThrows(fn, RangeError, 0), /Needs a class, RegExp/],
      [
        () => assertThat(fn).not.throws((_) => Promise.resolve(false)),
        /promise/,
      ],
      [() => assertThat(1, near).isNotEqualTo(2), /no option "tolerance"/],
      [() => assertContains([1], 1, near), /no option "tolerance"/],
      [() => assertNotContains([1], 2, near), /no option "tolerance"/],
      [() => assertNotStrictEquals(1, 2, near), /no option "tolerance"/],
      [() => assertThat([1]).doesNotContain(2, near), /no option "tolerance"/],
    ]
  ) match(failure(run).message, why);
  match(
    (await rejection(() => assertEventually(() => true, { timout: 1 })))
      .message,
    /no option "timout"/,
  );
});
