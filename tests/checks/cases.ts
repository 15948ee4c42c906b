// For each check: arguments that pass, then arguments that fail. They need only
// the language, and run on every engine. The others are in platform_cases.ts.

import { rule } from "@falsework/assert/rule";

const error = new RangeError("out of range");
const wrapped = new Error("outer", {
  cause: new AggregateError([new TypeError("t"), error]),
});
const looped = new Error("loop");
looped.cause = looped;
export const throwing = () => {
  throw error;
};
export const rejecting = () => Promise.reject(error);
const shared = {};
class Plain {}

export const CASES = {
  assert: [[[1], ["a"], [{}]], [[0], [""], [null], [NaN]]],
  assertFalse: [[[0], [undefined]], [[1], [[]]]],
  assertTrue: [[[true]], [[1], ["true"]]],
  assertExists: [[[0], [""]], [[null], [undefined]]],
  assumeExists: [[[0]], [[null], [undefined]]],
  assertNullish: [[[null], [undefined]], [[0], [false]]],
  assertZero: [[[0], [-0], [0n], [""], [false], [null], [undefined]], [[1], [
    NaN,
  ], [[]]]],
  assertNotZero: [[[1], [[]], [NaN]], [[0], [0n], [""], [null]]],
  assertTypeOf: [[["", "string"], [null, "object"]], [[1, "string"], [
    1,
    "nmuber",
  ]]],
  assertImplements: [[[new Map(), ["get", "set"]]], [[{ read: 1 }, ["read"]], [
    null,
    ["read"],
  ]]],
  assertOneOf: [[[{ a: 1 }, [1, { a: 1 }]], [NaN, new Set([NaN])]], [
    [1, ["1"]],
    [1, []],
  ]],
  assertInstanceOf: [[[error, Error]], [[{}, Error], [null, Object], [
    {},
    undefined,
  ]]],
  assertNotInstanceOf: [[[{}, Error]], [[error, Error], [{}, undefined]]],
  assertEquals: [[[[1], [1]], [NaN, NaN], [0, -0]], [[[1], [2]], [1, "1"], [
    null,
    undefined,
  ]]],
  assertNotEquals: [[[[1], [2]]], [[[1], [1]], [NaN, NaN]]],
  assertStrictEquals: [[[shared, shared], [NaN, NaN]], [[{}, {}], [0, -0]]],
  assertNotStrictEquals: [[[{}, {}], [0, -0]], [[shared, shared]]],
  assertObjectMatch: [
    [
      [{ a: 1, b: { c: 2, d: 3 } }, { b: { c: 2 } }],
      [{ list: [1, 2, 3] }, { list: [1, 2] }],
      [{ s: new Set([{ a: 1 }, 2]) }, { s: new Set([{ a: 1 }]) }],
      [{ m: new Map([[{ k: 1 }, { a: 1, b: 2 }]]) }, {
        m: new Map([[{ k: 1 }, { a: 1 }]]),
      }],
      [error, { message: "out of range" }],
    ],
    [
      [{}, { a: undefined }],
      [null, {}],
      [{ a: 1 }, { a: {} }],
      [{ list: [1] }, { list: [1, undefined] }],
      [{ b: new Uint8Array([1]).buffer }, { b: new Uint8Array([2]).buffer }],
      [{ b: new Uint8Array([1, 2]) }, { b: new Uint8Array([1]) }],
      [{ e: new Error("a") }, { e: new Error("b") }],
      [{ p: Promise.resolve() }, { p: Promise.resolve() }],
    ],
  ],
  assertJsonEquals: [[['{"a":1,"b":[2]}', '{ "b": [2], "a": 1.0 }']], [
    ["[1]", "[2]"],
    ["{", "{"],
    [1, "1"],
  ]],
  assertSchema: [[["a", rule.string()]], [[1, rule.string()], [1, {}], [1, {
    "~standard": { validate: () => Promise.resolve({}) },
  }]]],
  assertGreater: [[[2, 1], [2n, 1], ["b", "a"], [new Date(1), new Date(0)]], [
    [1, 1],
    [NaN, 0],
    ["2", 1],
  ]],
  assertGreaterOrEqual: [[[1, 1], [1n, 1]], [
    [0, 1],
    [null, 0],
    [{}, {}],
    [NaN, NaN],
    [[1], [1]],
    [new Date(NaN), new Date(NaN)],
  ]],
  assertLess: [[[1, 2], [-Infinity, 0]], [[2, 2], [undefined, 1], [1n, NaN]]],
  assertLessOrEqual: [[[Infinity, Infinity]], [[2, 1], [true, true]]],
  assertInRange: [[[1, 1, 2], [2, 1, 2], ["b", "a", "c"]], [[3, 1, 2], [
    NaN,
    1,
    2,
  ], [1, 2, 0]]],
  assertNotInRange: [[[3, 1, 2]], [[1, 1, 2], [NaN, 1, 2], [null, 1, 2], [
    5,
    2,
    0,
  ], [0, 1, NaN]]],
  assertIncreasing: [[[[]], [[1, 2]], [new Set(["a", "b"])]], [
    [[1, 1]],
    [[1, NaN]],
    [[NaN]],
    [[1, 2].values()],
  ]],
  assertDecreasing: [[[new Uint8Array([2, 1])]], [[[1, 1]]]],
  assertNonIncreasing: [[[[2, 2, 1]]], [[[1, 2]], [[{}, {}]]]],
  assertNonDecreasing: [[[[1, 1, 2]]], [[[2, 1]]]],
  assertPositive: [[[1], [1n]], [[0], [NaN], ["1"]]],
  assertNegative: [[[-1], [-1n]], [[-0], [null]]],
  assertInteger: [[[1], [1n]], [[1.5], [Infinity], ["1"]]],
  assertFinite: [[[1.5]], [[NaN], [Infinity], [null]]],
  assertIndex: [[[0, [1]], [1, "ab"]], [[1, [1]], [-1, [1]], [0.5, [1]], ["0", [
    1,
  ]], [0, null]]],
  assertAlmostEquals: [[[0.1 + 0.2, 0.3], [1, 1.5, 0.5], [NaN, NaN]], [
    [1, 1.1],
    [1, Infinity],
    ["1", 1],
    [1, 2, NaN],
  ]],
  assertInEpsilon: [[[101, 100, 0.01], [0, 0, 0]], [
    [102, 100, 0.01],
    [5, Infinity, 0.01],
    [1, 0, 5],
    [NaN, NaN, 1],
  ]],
  assertAllAlmostEqual: [[[[1, 2.01], new Float64Array([1, 2]), 0.1], [
    { a: 1 },
    new Map([["a", 1]]),
  ]], [[[1], [1, 2]], [[1], [2], 0.5], [{ a: 1 }, { b: 1 }], [[1], { 0: 1 }]]],
  assertWithinDuration: [
    [[new Date(0), new Date(5), 5]],
    [[new Date(6), new Date(0), 5], [new Date(NaN), new Date(0), 5], [
      null,
      new Date(0),
      5,
    ]],
  ],
  assertMatch: [[["abc", /b/]], [["abc", /d/], [undefined, /^[a-z]+$/], [
    "a",
    "a",
  ]]],
  assertNotMatch: [[["abc", /d/]], [["abc", /b/], [undefined, /x/]]],
  assertStringIncludes: [[["abc", "b"]], [["abc", "d"], [["a"], "a"], [
    "undefined",
    undefined,
  ]]],
  assertStartsWith: [[["abc", "a"]], [["abc", "b"]]],
  assertEndsWith: [[["abc", "c"]], [["abc", "b"]]],
  assertNotBlank: [[[" a"]], [[""], [" \n\u00a0"], [null]]],
  assertEmpty: [[[""], [[]], [new Set()], [new Map()], [{}], [
    new Uint8Array(),
  ]], [["a"], [{ a: 1 }], [null], [0], [new Date(0)], [[].values()], [
    Promise.resolve(),
  ]]],
  assertNotEmpty: [[["a"]], [
    [[]],
    [undefined],
    [5],
    [[1].values()],
  ]],
  assertLength: [[["😀", 2], [{ a: 1 }, 1], [new Map([[1, 2]]), 1]], [
    [[1], 2],
    [null, 0],
  ]],
  assertContains: [[
    ["abc", "bc"],
    [[{ a: 1 }], { a: 1 }],
    [[NaN], NaN],
    [new Set([1]), 1],
    [new Map([["k", 1]]), 1],
    [{ k: 1 }, 1],
  ], [["1", 1], [[1], "1"], [{ k: 1 }, "k"]]],
  assertNotContains: [[[[1], 2]], [[[[1]], [1]], [null, 1], [
    new Set([1]).values(),
    2,
  ]]],
  assertArrayIncludes: [[[[1, { a: 1 }], [{ a: 1 }, 1, 1]], [{
    length: 1,
    0: "a",
  }, ["a"]]], [[[1], [2]], [null, []]]],
  assertHasKey: [[
    [{ a: undefined }, "a"],
    [new Map([[{ k: 1 }, 1]]), { k: 1 }],
    [[1], 0],
  ], [[{}, "toString"], [new Map(), "size"]]],
  assertNotHasKey: [[[{}, "constructor"]], [[{ a: 1 }, "a"], [null, "a"]]],
  assertSubset: [[[[{ a: 1 }], new Set([{ a: 1 }, 2])], [{ a: 1 }, {
    a: 1,
    b: 2,
  }]], [[[1, 3], [1, 2]], [{ a: 1 }, { b: 1 }]]],
  assertNotSubset: [[[[3], [1]]], [[[], [1]], [null, [1]]]],
  assertDisjoint: [[[[1], [2]]], [[[{ a: 1 }], [{ a: 1 }]]]],
  assertElementsMatch: [[[[1, { a: 1 }, 1], [{ a: 1 }, 1, 1]], ["ab", "ba"]], [[
    [1, 1, 2],
    [1, 2, 2],
  ], [[1], [1, 1]]]],
  assertNotElementsMatch: [[[[1], [2]]], [[[1, 2], [2, 1]]]],
  assertUnique: [[[[{ a: 1 }, { a: 2 }, 1, "1"]]], [
    [[{ a: 1 }, { a: 1 }]],
    [[NaN, NaN]],
    [[0, -0]],
    [new Set([[], []])],
  ]],
  assertEvery: [[[[2, 4], (n) => n % 2 === 0]], [
    [[2, 3], (n) => n % 2 === 0],
    [[1], () => Promise.resolve(false)],
    [[1], throwing],
    [[], null],
    [new Array(1), (n) => n],
  ]],
  assertIsError: [[[error], [error, RangeError, "range"], [
    error,
    undefined,
    /^out/g,
  ]], [["text"], [error, TypeError], [error, RangeError, "other"]]],
  assertNoError: [[[null], [undefined]], [[error], ["text"]]],
  assertErrorIs: [[[error, error], [wrapped, error]], [[
    wrapped,
    new RangeError("out of range"),
  ], [looped, error]]],
  assertNotErrorIs: [[[looped, error]], [[wrapped, error]]],
  assertErrorAs: [[[wrapped, TypeError]], [[wrapped, SyntaxError], [
    null,
    Error,
  ]]],
  assertNotErrorAs: [[[wrapped, SyntaxError]], [[wrapped, RangeError]]],
  assertThrows: [
    [[throwing], [throwing, RangeError, "range"], [throwing, "a message"], [
      throwing,
      () => "a lazy message",
    ]],
    [
      [() => {}],
      [undefined],
      ["text"],
      [throwing, TypeError],
      [throwing, Plain],
      [throwing, RangeError, "other"],
      [rejecting],
    ],
  ],
  assertDoesNotThrow: [[[() => {}]], [[throwing], [null], [rejecting]]],
  assertRejects: [[[rejecting], [rejecting, RangeError, "range"]], [
    [() => Promise.resolve()],
    [throwing],
    [() => 1],
    [rejecting, Plain],
  ]],
  assertDoesNotReject: [[[() => Promise.resolve()]], [[rejecting], [throwing]]],
  requires: [[[1], [() => true]], [[0], [() => false], [
    () => Promise.resolve(true),
  ], [throwing]]],
  ensures: [[[true]], [[false]]],
  invariant: [[[true]], [[undefined]]],
  assertAll: [[["g", { a: true, b: () => {}, c: null }]], [
    ["g", { a: false }],
    ["g", { a: throwing }],
    ["g", { a: error }],
    ["g", { a: rejecting }],
    ["g", {
      get a() {
        return throwing();
      },
    }],
    ["g", { a: undefined }],
  ]],
};
