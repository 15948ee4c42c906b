import {
  deepEqual,
  equal as is,
  match,
  ok,
  throws,
} from "../support/assert.ts";
import { Buffer } from "node:buffer";
import {
  createPrivateKey,
  createPublicKey,
  createSecretKey,
} from "node:crypto";
import process from "node:process";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import {
  assertEquals,
  assertHasKey,
  assertNotEquals,
  assertObjectMatch,
} from "../../debug.ts";
import { equal } from "../../equal.ts";
import { configure } from "../../report.ts";
import { dissenters, faultsOf } from "./verdicts.ts";

const EQUALS = Symbol.for("falsework.equals");

function reportOf(a, b) {
  try {
    assertEquals(a, b);
  } catch (error) {
    return error.message;
  }
  return "";
}

function seeded(seed) {
  return (
    n,
  ) => (seed = Math.imul(seed, 1103515245) + 12345 >>> 0, (seed >>> 8) % n);
}

class Bag {
  #items;
  constructor(items) {
    this.label = "bag";
    this.#items = items;
  }
  [Symbol.iterator]() {
    return this.#items[Symbol.iterator]();
  }
}
class Cents {
  #n;
  constructor(n) {
    this.#n = n;
  }
  valueOf() {
    return this.#n;
  }
}
const hidden = new WeakMap();
class Compiled {
  constructor(n) {
    hidden.set(this, n);
  }
  [Symbol.toPrimitive]() {
    return hidden.get(this);
  }
}
class Store extends EventTarget {}
class Moved extends Event {}
const privateKey = (n) =>
  createPrivateKey({
    key: Buffer.from(
      "302e020100300506032b657004220420" + `0${n}`.repeat(32),
      "hex",
    ),
    format: "der",
    type: "pkcs8",
  });
function argumentsOf() {
  return arguments;
}

const MAKERS = {
  "a slice of a Buffer": (n) => Buffer.from(`ab${n}`).subarray(1),
  "a DOMException's name": (n) => new DOMException("m", `E${n}`),
  "a Request's URL": (n) => new Request(`https://example.com/${n}`),
  "a Response's headers": (n) => new Response(null, { headers: { a: n } }),
  "a user's Event": (n) => Object.assign(new Moved("e"), { n }),
  "a user's EventTarget": (n) => Object.assign(new Store(), { n }),
  "a private key": privateKey,
  "a public key": (n) => createPublicKey(privateKey(n)),
  "segments": (n) => new Intl.Segmenter().segment(`t${n}`),
  "arguments": argumentsOf,
  "private items": (n) => new Bag([{ n }]),
  "a private value": (n) => new Cents(n),
  "a value in a WeakMap": (n) => new Compiled(n),
};

test("objects compare by their public meaning", () => {
  deepEqual(Object.entries(MAKERS).flatMap((row) => faultsOf(...row)), []);
});

test("what only looks like a record is none", () => {
  deepEqual(dissenters(argumentsOf(1), { 0: 1 }, false), []);
  deepEqual(dissenters(argumentsOf(), Object.create(null), false), []);
  deepEqual(dissenters(Math, JSON, false), []);
});

test("state that cannot be read equals only itself, and is not used up", async () => {
  const [a, b] = [new Response("a"), new Response("a")];
  deepEqual(dissenters(a, b, false), []);
  is(await a.text(), "a");
  const once = new Bag([1].values());
  deepEqual(dissenters(once, new Bag([1].values()), false), []);
  deepEqual([...once], [1]);
  const endless = () =>
    new Bag({
      *[Symbol.iterator]() {
        for (;;) yield 1;
      },
    });
  is(equal(endless(), endless()), false);
});

test("the global object and the environment are still records", () => {
  assertHasKey(globalThis, "Object");
  assertObjectMatch(process.env, { ...process.env });
  assertHasKey(process.env, Object.keys(process.env)[0]);
});

test("a report shows neither a Buffer's pool nor a key's bytes", () => {
  match(
    reportOf(Buffer.from("a"), Buffer.from("b")),
    /1 difference:\s+\[0\]: 97/,
  );
  const [a, b] = ["{{{{", "||||"].map((text) =>
    createSecretKey(Buffer.from(text))
  );
  const report = reportOf(a, b);
  match(report, /1 difference/);
  ok(!/123, 123|124, 124/.test(report), report);
});

class User {
  constructor(id, friend) {
    Object.assign(this, { id, friend, seen: Symbol() });
  }
  [EQUALS](other, equal) {
    return this.id === other.id && equal(this.friend, other.friend);
  }
}

test("a class's own equality holds everywhere", () => {
  deepEqual(faultsOf("User", (n) => new User(0, new User(n))), []);
  const cyclic = (n) => {
    const user = new User(0, new User(n));
    return user.friend.friend = user;
  };
  deepEqual(faultsOf("a cycle", cyclic), []);
  assertObjectMatch({ user: new User(1) }, { user: new User(1) });
  deepEqual(dissenters(new User(1), new (class extends User {})(1), false), []);
});

test("a configured equality holds everywhere, and comes first", () => {
  const textOf = (value) => value instanceof URL ? value.pathname : value.path;
  try {
    configure({
      equals: (a, b) =>
        textOf(a) && textOf(b) ? textOf(a) === textOf(b) : undefined,
    });
    deepEqual(dissenters(new URL("a:/x"), { path: "/x" }, true), []);
    deepEqual(faultsOf("paths", (n) => ({ path: n, noise: Symbol() })), []);
    configure({ equals: (a) => a instanceof User ? false : undefined });
    deepEqual(dissenters(new User(1), new User(1), false), []);
    configure({ equals: (a, b, equal) => equal(a, b) });
    ok(equal({ list: [1] }, { list: [1] }) && !equal([{}], [{ n: 1 }]));
  } finally {
    configure({ equals: undefined });
  }
  is(equal(new URL("a:/x"), { path: "/x" }), false);
  throws(() => configure({ equals: true }), /takes a function/);
});

test("an equality that gives no verdict fails a check and its negation", () => {
  for (const answer of [() => {}, () => Promise.resolve(true), () => 1]) {
    class Odd {
      [EQUALS] = answer;
    }
    for (const check of [assertEquals, assertNotEquals]) {
      throws(() => check(new Odd(), new Odd()), /must return a boolean/);
    }
  }
});

test("generated values get the verdict of isDeepStrictEqual", () => {
  class Point {}
  const KEY = Symbol("key");
  // The documented differences, such as -0 and a missing prototype, are left out.
  const LEAVES = [0, 1, NaN, "", "a", 1n, true, null, undefined, KEY];
  function generate(pick, depth) {
    const part = () => generate(pick, depth - 1);
    const some = (make) => Array.from({ length: pick(4) }, make);
    const record = () =>
      Object.fromEntries(some(() => ["abc"[pick(3)], part()]));
    const makers = [
      () => LEAVES[pick(LEAVES.length)],
      () => new Date(pick(2)),
      () => new RegExp("a", ["", "g"][pick(2)]),
      () => Object([1, 2, "a", true][pick(4)]),
      () => Buffer.from(some(() => pick(2))),
      () => Int16Array.from(some(() => pick(2))),
      () => new Error("ab"[pick(2)]),
      () => some(part),
      record,
      () => ({ [KEY]: part() }),
      () => Object.assign(new Point(), record()),
      () => new Set(some(part)),
      () => new Map(some((_, i) => [i, part()])),
    ];
    return makers[depth ? 5 + pick(8) : pick(7)]();
  }
  const verdicts = { true: 0, false: 0 };
  for (let seed = 1; seed <= 5000; seed++) {
    // The second value makes the same choices but one.
    const pick = seeded(seed);
    let until = seed % 24;
    const a = generate(seeded(seed), 3);
    const b = generate((n) => (pick(n) + +(until-- === 0)) % n, 3);
    const verdict = equal(a, b);
    is(verdict, isDeepStrictEqual(a, b), `seed ${seed}`);
    verdicts[verdict]++;
  }
  ok(verdicts.true > 1000 && verdicts.false > 1000, JSON.stringify(verdicts));
});

test("a moved item is one removed and one added", () => {
  const middle = [1, 2, 3, 4, 5, 6, 7, 8];
  match(
    reportOf([9, ...middle], [...middle, 9]),
    /2 differences:\s+\[0\]: unexpected 9\s+\[8\]: missing 9/,
  );
  const rows = Array.from({ length: 20_000 }, (_, id) => ({ id }));
  const edited = rows.toSpliced(15_000, 1, { id: -1 }).toSpliced(7, 1);
  match(
    reportOf(rows, structuredClone(edited)),
    /2 differences:\s+\[7\]: unexpected { id: 7 }\s+\[15000\]\.id: 15000, expected -1/,
  );
});

test("an array diff has as many differences as the edit distance", () => {
  const pick = seeded(1);
  const list = () => Array.from({ length: pick(9) }, () => pick(3));
  for (let round = 0; round < 300; round++) {
    const a = list(), b = list();
    let row = [0, ...b.map((_, j) => j + 1)];
    for (const x of a) {
      const next = [row[0] + 1];
      b.forEach((y, j) =>
        next.push(Math.min(row[j] + +(x !== y), row[j + 1] + 1, next[j] + 1))
      );
      row = next;
    }
    const [, found = 0] = /(\d+) differences?:/.exec(reportOf(a, b)) ?? [];
    is(+found, row.at(-1), `[${a}] and [${b}]`);
  }
});

test("lists with little in common are compared by position, in bounded work", () => {
  let reads = 0;
  const list = (from) =>
    Array.from({ length: 5000 }, (_, i) => ({
      get id() {
        return reads++, from + i;
      },
    }));
  match(reportOf(list(0), list(1e6)), /5000 differences/);
  ok(reads < 1e6, `${reads} reads`);
});
