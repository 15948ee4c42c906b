import { equal as is, ok } from "../support/assert.ts";
import { runInNewContext } from "node:vm";
import {
  assertElementsMatch,
  assertEquals,
  assertObjectMatch,
  assertUnique,
} from "../../debug.ts";
import { equal } from "../../equal.ts";
import { failure } from "../support/failure.ts";

// More levels than the call stack has room for.
const DEEP = 20_000;
const X = { x: 1 }, Y = { x: 2 };
const symbol = Symbol("s");
const extra = (value, keys) => Object.assign(value, keys);
const range = (n, make) => Array.from({ length: n }, (_, i) => make(i));
const [mapA, mapB, mapC, dateA, dateB] = runInNewContext(
  "[new Map([[1,1]]), new Map([[1,2]]), new Map([[1,1]]), new Date(0), new Date(1)]",
);

function nest(depth, leaf, wrap = (inner) => ({ inner })) {
  for (let i = 0; i < depth; i++) leaf = wrap(leaf);
  return leaf;
}
function ring(size, link = (node, next) => node.next = next) {
  const nodes = range(size, () => ({ peers: new Set() }));
  nodes.forEach((node, i) => link(node, nodes[(i + 1) % size]));
  return nodes;
}
const bothWays = (a, b) => (a.peers.add(b), b.peers.add(a));
function markedRing(size, at) {
  const nodes = ring(size, bothWays);
  nodes[at].marked = true;
  return nodes[0];
}
function* generate() {}

class Box {
  #value;
  constructor(value) {
    this.#value = value;
  }
  get value() {
    return this.#value;
  }
}
class Vector {
  constructor(x) {
    this.x = x;
  }
  get negated() {
    return new Vector(-this.x);
  }
  get neighbours() {
    return [new Vector(this.x + 1), new Vector(this.x - 1)];
  }
}
class Tree {
  #children;
  constructor(...children) {
    this.#children = children;
  }
  get children() {
    return [...this.#children];
  }
}
class Cursor {
  #list;
  #at;
  constructor(list, at = 0) {
    this.#list = list;
    this.#at = at;
  }
  get item() {
    return this.#list[this.#at];
  }
  get next() {
    return this.#at < this.#list.length
      ? new Cursor(this.#list, this.#at + 1)
      : null;
  }
}
class Unready {
  get value() {
    throw new Error("not ready");
  }
}
const endless = () => ({
  get left() {
    return endless();
  },
  get right() {
    return endless();
  },
});

// Each row makes two equal values, or two that differ. platform_test.ts has the plain pairs of each built-in class.
const EQUAL = {
  "NaN, and the two zeros": () => [[NaN, 0], [NaN, -0]],
  "no prototype and a plain object":
    () => [extra(Object.create(null), X), { x: 1 }],
  "key order": () => [{ a: 1, b: 2 }, { b: 2, a: 1 }],
  "Map and Set order": () => [
    new Map([[1, new Set([X, Y])], [{}, 2]]),
    new Map([[{}, 2], [1, new Set([{ x: 2 }, { x: 1 }])]]),
  ],
  "lastIndex": () => [extra(/a/g, { lastIndex: 1 }), /a/g],
  "URLs": () => [new URL("http://a/"), new URL("HTTP://A")],
  "extra keys on typed arrays":
    () => [extra(new Uint8Array(1), X), new Uint8Array(1)],
  "floats with other bits":
    () => [new Float64Array(999).fill(0), new Float64Array(999).fill(-0)],
  "errors from two places":
    () => [new Error("a", { cause: X }), new Error("a", { cause: { x: 1 } })],
  "Headers in other order and case": () => [
    new Headers([["A", "1"], ["b", "2"]]),
    new Headers([["B", "2"], ["a", "1"]]),
  ],
  "Maps of another realm": () => [mapA, mapC],
  "vast sparse arrays": () => [new Array(2 ** 32 - 1), new Array(2 ** 32 - 1)],
  "cycles of 2 and 3": () => [ring(2)[0], ring(3)[0]],
  "long cycles of coprime lengths": () => [ring(5000)[0], ring(5001)[0]],
  "rings of look-alike Set members":
    () => [markedRing(8000, 5), markedRing(8000, 5)],
  "20,000 levels": () => [nest(DEEP, 1), nest(DEEP, 1)],
  "20,000 levels of Sets": () =>
    [1, 2].map(() => nest(DEEP, 1, (inner) => new Set([inner, {}]))),
  "40 doublings": () => [1, 2].map(() => nest(40, 1, (o) => ({ l: o, r: o }))),
  "wide sharing": () =>
    [1, 2].map(() => nest(5, 1, (o) => Array(1000).fill(o))),
  "private state behind a getter": () => [new Box([1]), new Box([1])],
  "getters that make instances": () => [new Vector(1), new Vector(1)],
  "own getters without end": () => [endless(), endless()],
  "getters that throw alike": () => [new Unready(), new Unready()],
};
const DIFFERENT = {
  "holes and no items": () => [new Array(5), []],
  "a hole and undefined": () => [new Array(1), [undefined]],
  "a hole traded for a key":
    () => [extra(new Array(1), X), extra([undefined], {})],
  "extra keys on arrays": () => [extra([1], X), [1]],
  "symbol keys": () => [{ [symbol]: 1 }, { [symbol]: 2 }],
  "symbol keys on arrays": () => [extra([], { [symbol]: 1 }), []],
  "a hidden key in place of a listed one":
    () => [{ a: 1 }, Object.defineProperty({ b: 1 }, "a", { value: 1 })],
  "prototypes": () => [new (class A {})(), {}],
  "Sets with twins":
    () => [new Set([{ a: 1 }, { a: 1 }]), new Set([{ a: 1 }, { a: 2 }])],
  "Maps with twin keys":
    () => [new Map([[{}, 1], [{}, 1]]), new Map([[{}, 1], [{}, 2]])],
  "a pair met in a failed trial":
    () => [[new Set([X, Y]), X], [new Set([Y, X]), Y]],
  "a deep pair met in a failed trial": () => {
    const [p, q, r, s] = [1, 2, 1, 2].map((leaf) => nest(50, leaf));
    return [[new Set([p, q]), p], [new Set([s, r]), s]];
  },
  "boxed numbers": () => [Object(1), Object(2)],
  "iterators": () => [[].values(), [].values()],
  "generators": () => [generate(), generate()],
  "WeakMaps": () => [new WeakMap(), new WeakMap()],
  "the last of many bytes":
    () => [new Uint8Array(1001), extra(new Uint8Array(1001), { 1000: 1 })],
  "extra keys on a Map": () => [extra(new Map(), X), extra(new Map(), Y)],
  "extra keys on a Set": () => [extra(new Set(), X), new Set()],
  "extra keys on a Date": () => [extra(new Date(0), X), extra(new Date(0), Y)],
  "extra keys on a RegExp": () => [extra(/a/, X), /a/],
  "Maps of another realm": () => [mapA, mapB],
  "Dates of another realm": () => [dateA, dateB],
  "error messages": () => [new Error("a"), new Error("b")],
  "error causes":
    () => [new Error("a", { cause: 1 }), new Error("a", { cause: 2 })],
  "error keys": () => [
    extra(new Error("a"), { line: 1 }),
    extra(new Error("a"), { line: 2 }),
  ],
  "DOMExceptions":
    () => [new DOMException("a", "A"), new DOMException("a", "B")],
  "the bottom of 20,000 levels": () => [nest(DEEP, 1), nest(DEEP, 2)],
  "a far node in a ring of Sets":
    () => [markedRing(80, 35), markedRing(80, 36)],
  "private state behind a getter": () => [new Box(1), new Box(2)],
  "instances with getters that make instances":
    () => [new Vector(1), new Vector(2)],
  // Enough copies to use up what getters may make, which is FRESH_VALUES.
  "the bottom of 15,000 defensive copies": () =>
    [1, 2].map((leaf) => nest(15_000, leaf, (inner) => new Tree(inner))),
  "the end of a cursor": () =>
    [1, 2].map((last) => new Cursor([...range(2000, () => 0), last])),
};

for (const [name, make] of Object.entries(EQUAL)) {
  Deno.test(`equal: ${name}`, () => {
    const [a, b] = make();
    is(equal(a, b) && equal(b, a), true);
    assertElementsMatch([a, {}], [{}, b]);
  });
}

for (const [name, make] of Object.entries(DIFFERENT)) {
  Deno.test(`different: ${name}`, () => {
    const [a, b] = make();
    is(equal(a, b) || equal(b, a), false);
    const { message } = failure(() => assertEquals(a, b));
    ok(/\n {2}[1-9]\d* differences?:/.test(message), message);
    assertUnique([a, b]);
  });
}

Deno.test("partial matching ends on cycles, depth and endless getters", () => {
  for (
    const name of [
      "cycles of 2 and 3",
      "20,000 levels",
      "40 doublings",
      "getters that make instances",
    ]
  ) {
    const [a, b] = EQUAL[name]();
    assertObjectMatch(a, b);
  }
  failure(() => assertObjectMatch(nest(DEEP, 1), nest(DEEP, 2)));
});

Deno.test("reads grow linearly for collections in another order", () => {
  let reads = 0;
  const counted = (i) => ({
    get id() {
      return reads++, i;
    },
  });
  const shapes = [
    counted,
    (i) => nest(12, counted(i)),
    (i) => new Box(nest(5, counted(i))),
  ];
  const checks = [
    (a, b) => assertEquals(new Set(a), new Set(b)),
    assertElementsMatch,
    (a) => assertUnique(a),
  ];
  for (const make of shapes) {
    for (const check of checks) {
      const [small, large] = [200, 2000].map((n) => {
        reads = 0;
        check(range(n, make), range(n, make).reverse());
        return reads;
      });
      ok(large <= small * 11, `${small} reads, then ${large}`);
    }
  }
});

Deno.test("long cycles of coprime lengths do not exhaust a report or a match", () => {
  const [a, b] = [ring(3000), ring(3001)];
  ok(
    failure(() => assertEquals([a[0], 1], [b[0], 2])).message.includes(
      "[1]: 1, expected 2",
    ),
  );
  assertObjectMatch(a[0], b[0]);
  for (const node of a) node.more = true;
  ok(
    failure(() => assertObjectMatch(a[0], b[0])).message.includes(
      "could not finish",
    ),
  );
});
