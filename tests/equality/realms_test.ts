import { equal as same } from "../support/assert.ts";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { equal } from "../../equal.ts";

test("a built-in value of another realm equals its like, and nothing else", () => {
  const sources = [
    "({ a: [1, { b: 2 }] })",
    "({ a: [1, { b: 3 }] })",
    "[1]",
    "({ 0: 1 })",
    "new Map([[{ k: 1 }, 2]])",
    "new Set([[1], { a: 1 }])",
    "new Date(5)",
    "new Date(6)",
    "/a/g",
    "new Uint8Array([1])",
    "new Int8Array([1])",
    "new TypeError('x')",
    "new RangeError('x')",
  ];
  for (const a of sources) {
    for (const b of sources) {
      const [foreign, own] = [runInNewContext(a), (0, eval)(b)];
      same(equal(foreign, own), a === b, `${a} and ${b}`);
      same(
        equal(new Set([own, {}]), new Set([{}, foreign])),
        a === b,
        `${a} and ${b} in Sets`,
      );
    }
  }
  same(
    equal(runInNewContext("new (class Map {})"), new (class Map {})()),
    false,
  );
});
