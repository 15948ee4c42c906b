import { deepEqual, equal } from "../support/assert.ts";
import { ROOT_URL, succeeds } from "../support/process.ts";
import { project } from "../support/project.ts";

const LIBRARY = `
  function* range(n) { for (let i = 0; i < n; i++) yield i; }
  class Shape {
    #area; #keys; #sum; #isSummed = false; _name = null; _hash = -1; sides = [1, 2];
    get area() { return this.#area ??= this.sides.length * 2; }
    get count() { return (this.#keys ??= Object.keys(this)).length; }
    get sum() { if (!this.#isSummed) { this.#sum = 3; this.#isSummed = true; } return this.#sum; }
    name() { if (this._name === null) this._name = "square"; return this._name; }
    get lazy() { Object.defineProperty(this, "lazy", { value: 1 }); return 1; }
    get trimmed() { if (this.sides.length > 1) this.sides = this.sides.slice(1); return this.sides; }
    hash() { if (this._hash < 0) this._hash = 7; return this._hash; }
    get locked() { return Object.freeze(this.sides); }
    load() { this.data = 1; return this.data; }
    *[Symbol.iterator]() { yield* this.sides; }
  }
  const shape = new Shape(), squares = new Map(), sizes = new WeakMap(), memo = [], seen = new Set();
  function square(n) { if (!squares.has(n)) squares.set(n, n * n); return squares.get(n); }
  function size(of) { let n = sizes.get(of); if (!n) sizes.set(of, n = 2); return n; }
  const fib = (n) => n < 2 ? n : memo[n] ??= fib(n - 1) + fib(n - 2);
  const older = range(3), ended = range(0), letters = "ab"[Symbol.iterator](), keys = new Set([1]).keys();
  ended.next();
  const buffer = new ArrayBuffer(8), half = new Uint8Array(buffer, 0, 4), config = { a: 1 }, registry = new Map();
  const lock = Object.freeze, addOne = seen.add.bind(seen, 1), hasOne = seen.has.bind(seen, 1);
  const which = "inner", nested = { inner: { buffer, bump() { new Uint8Array(this.buffer)[0]++; } } };
  const log = () => process.stdout.write("said");
  let flag = false, id, list = [1];
  const stop = () => new Date().setTime(1) && Math.random() + new URL("http://a").href;
`;

const ROWS = {
  clean: [
    "[...range(2)]",
    "[...shape]",
    "range(3).next()",
    "older && keys && [...list.values()]",
    "ended.next()",
    "log",
    "stop() && hasOne()",
    "new Uint8Array(half).fill(1)",
    "Object.freeze({ ...config })",
  ],
  doubtful: [
    "older.next()",
    "[...letters]",
    "keys.next()",
    "shape.hash()",
    "console.debug()",
    // These are made once.
    "shape.area > 1",
    "[shape.count]",
    "shape.name()",
    "shape.lazy",
    "shape.sum",
    "shape.trimmed.length",
    "square(3)",
    "size(shape)",
    "fib(9)",
    "stop() && shape.area",
    "stop() && square(3)",
    "seen.has(1) || !!seen.add(1)",
    "flag ||= true",
    "shape.load()",
    "stop() && shape.load()",
    "registry.has(1) || !!registry.set(1, {})",
    "list.includes(2) || !!list.push(2)",
    "list.length && list.pop() && 0",
    "stop() && shape.sum",
    "stop() && shape.lazy",
    "stop() && size(shape)",
  ],
  sure: [
    "[...older]",
    "seen.add(1)",
    "flag = true",
    "registry.set(1, {})",
    "stop() && list.push(2)",
    "stop() && shape.trimmed",
    "registry.has(1) ? 0 : !!registry.set(1, {})",
    "id ? 0 : (id = 1)",
    "sizes.set(shape, 1)",
    "(seen.add(1), shape.area)",
    "new Uint8Array(buffer)[0]++",
    "new Uint8Array(half.buffer)[7]++",
    "half.subarray(1)[0]++",
    "new DataView(buffer).setInt8(0, 1)",
    "Object.freeze(config)",
    "lock(config)",
    "shape.locked",
    "Object.values(nested).map((one) => one.bump())",
    "nested[which].bump()",
    "addOne()",
    "Object.seal(shape)",
    "Object.preventExtensions(list)",
  ],
};

const PROGRAM = `
  import { runInNewContext, runInThisContext } from "node:vm";
  import { openObserver } from "${ROOT_URL}tools/audit/observer.ts";
  const observer = openObserver(), found = {};
  for (const argument of ${JSON.stringify(Object.values(ROWS).flat())}) {
    const code = \`(() => { \${${JSON.stringify(LIBRARY)}}
      return [() => [\${argument}], () => Math.max(...new Uint8Array(buffer))]; })()\`;
    const [run, mostWrites] = Deno.args[0] === "another"
      ? runInNewContext(code, { URL, console: { debug: () => Deno.cwd() } })
      : runInThisContext(code);
    const seen = observer.observe({ run, awaits: false }), [value] = run();
    const { verdict } = typeof seen === "function" ? seen(value) : seen;
    (found[mostWrites() > 1 ? "written twice" : verdict] ??= []).push(argument);
  }
  console.log(JSON.stringify(found));`;

for (const realm of ["this", "another"]) {
  Deno.test(`new iterators and caches are told from real changes, in ${realm} realm`, async () => {
    using temp = project({ "main.js": PROGRAM });
    const { out, err } = await succeeds(
      temp.deno("run", "-A", "main.js", realm),
    );
    equal(err, "");
    deepEqual(JSON.parse(out), ROWS, out);
  });
}
