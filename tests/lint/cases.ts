// The one suite for `deno lint`, ESLint and oxlint.

import { deepEqual, equal } from "../support/assert.ts";

const NAME = "@falsework/assert";
const CHECKS =
  "{ assert, assertHttpStatus, assertRejects, assertThat, assertThrows, debugOnly, fail, invariant }";
const LINKS = [[CHECKS, NAME], ["log", `${NAME}/log`], [
  "always",
  `${NAME}/always`,
]];
const ESM = [...LINKS, ["{ ok }", "./deps.ts"]].map(([names, from]) =>
  `import ${names[0] === "{" ? "" : "* as "}${names} from "${from}";`
).join(" ");
const COMMONJS = [...LINKS, ["{ ok }", "./deps.cjs"]].map(([names, from]) =>
  `const ${names} = require("${from}");`
).join(" ");

// One line each: the first list must be reported, and the second must not.
const CASES = {
  "no-side-effect": [
    [
      "assert(i++);",
      "ok(seen.delete(k));",
      "assertThat(q).contains(q.pop());",
      "log.info(n = 1);",
    ],
    [
      "assert(xs.slice().sort());",
      "invariant(() => i++);",
      "debugOnly(() => { assert(i++); });",
      "always.assert(i++);",
      "((assert) => assert(i++))();",
    ],
  ],
  "no-release-import": [
    [`import("${NAME}/release").then(g);`],
    [`import("${NAME}/always").then(g);`],
  ],
  "no-eager-message": [
    [
      "assert(a, `got ${a}`);",
      'always.assert(a, "got " + a);',
      "assertThat(a).isLessThan(1, JSON.stringify(a));",
      "assert(a, { message: `${a}` });",
      "log.debug(`${a}`);",
      "assertThrows(f, Error, `${a}`, `${b}`);",
      "assertThrows(f, `${a}`);",
      "assertThrows(f, { message: `${a}`, secret: true });",
      "assertThrows(f, /x/, `${a}`);",
      "assertThrows(f, { code: 1 }, { message: `${a}` });",
      "assertThrows(f, (e) => e.code, `${a}`);",
      "assertThrows(f, errors.NotFound, { code: 1 }, `${a}`);",
      "always.assertIsError(e, new Error('x'), `${a}`);",
      "always.assertIsError(e, undefined, 'x', `${a}`);",
      "assertThat(f).throws(/x/, `${a}`);",
      "always.assertEquals(a, b, { tolerance: 1, message: `${a}` });",
    ],
    [
      'assert(a, "got %d", a);',
      "assert(a, () => `${a}`);",
      'assert(a, "x" + `y`);',
      "fail(`${a}`);",
      "assertThat(a).startsWith(`${b}`);",
      "assert(a, options());",
      "assertThrows(f, { code: 1, message: `${a}` });",
      "assertThrows(f, { ...b, message: `${a}` });",
      "assertThrows(f, Error, { message: `${a}` });",
      "assertThrows(f, type, `${a}`);",
      "assertThrows(f, /x/, 'got %s', `${a}`);",
      "always.assertIsError(e, Error, `${a}`);",
      "always.assertIsError(e, { message: `${a}` });",
      "await assertThat(p).rejects({ message: `${a}` });",
    ],
  ],
  "no-ambiguous-message": [
    [
      "assertThrows(f, { message: 'gone' });",
      "assertThrows(f, { message: `no ${a}` });",
      "await always.assertRejects(f, { 'message': 'gone', cause });",
      "assertThrows(f, { cause: { code: 'B' } });",
      "assertThrows(f, { cause: new Error('b') });",
      "assertThrows(f, { errors: [] });",
      "assertThrows(f, AggregateError, { errors: [] });",
      "always.assertObjectMatch(a, { user: { roles: [] } });",
    ],
    [
      "assertThrows(f, { cause });",
      "assertThrows(f, { cause: { code: /B/ } });",
      "assertThrows(f, Error, { cause: { code: 'B' } });",
      "assertThrows(f, { errors: { length: 0 } });",
      "always.assertEquals(a, { roles: [] });",
      "assertThrows(f, { message: /^gone$/ });",
      "assertThrows(f, Error, 'gone');",
      "assertThrows(f, 'gone');",
      "assertThrows(f, { message: () => 'gone', cause });",
      "assertThrows(f, { message: 'gone', secret: true });",
      "assertThrows(f, { name: 'Error', message: 'gone' });",
      "assertThat(f).throws({ message: 'gone' });",
    ],
  ],
  "no-unawaited-check": [
    [
      "await assertRejects(() => a);",
      "assertRejects(f);",
      "assertThat(p).resolves();",
      "assertHttpStatus(() => r, 200);",
      "xs.forEach(() => assertRejects(f));",
      "{ async function exists() {} assert(exists()); }",
      "{ const has = async () => {}; always.assert(a && has(a)); }",
      "{ class A { async has() {} m() { assert(this.has()); } } }",
    ],
    [
      "{ async function exists() {} assert(await exists()); }",
      "{ function exists() {} assert(exists()); }",
      "{ class A { m() { assert(this.pending); } } }",
      "await assertRejects(f);",
      "void assertRejects(f);",
      "assertHttpStatus(r, 200);",
      "await Promise.all([assertRejects(f)]);",
      "g(() => assertRejects(f));",
    ],
  ],
  "no-debug-result": [
    [
      "e = assertThrows(f);",
      "g((await assertRejects(f)).code);",
      "await assertRejects(f).then((e) => e);",
      "if (assert(a)) g();",
    ],
    [
      "e = always.assertThrows(f);",
      "debugOnly(() => { const e = assertThrows(f); });",
      "g(() => a && assert(b));",
      "await assertRejects(f).then(() => 1);",
    ],
  ],
  "no-vacuous-callback": [
    [
      "invariant(() => { a > 0; });",
      "invariant(() => () => a);",
      "assert(() => a > 0);",
      "{ function isReady() {} assert(isReady); }",
      "always.contract(f, { ensures: (result) => result !== null });",
      "always.contract(f, { ensures: (list) => list.length > 0 });",
      "always.post((n) => Number.isFinite(n));",
      "always.assertEvery(xs, function (x) { xs.some(() => { return x; }); });",
      "assertThat(a).not.satisfies((door) => { door.locked(); });",
      "assertThat(xs).containsExactlyMatching([(x) => x, (x) => { x; }]);",
      "always.contract(f, { requires(n) { n > 0; }, old() {} });",
      'always.assertAll("g", { big: () => { a && a > 9; } });',
      "assertThat(xs).each((n) => Number.isNaN(n));",
      "assertThat(xs).each((n) => typeof n === 'number');",
      "assertThat(xs).each((n) => always.assertExists(n));",
      "assertThat(xs).each((n) => { n.not.isPositive; });",
      "assertThat(xs).each((n) => n.because('it ships'));",
      "assertThat(xs).each((n) => xs.map((n) => n.isPositive()));",
      "assertThat(a).has('n', ({ id }) => id);",
      "assertThat(a).has((o) => o.n, () => {});",
    ],
    [
      "{ class A { handler() {} m() { assert(this.handler); } } }",
      "{ let handler = () => {}; handler = a; assert(handler); }",
      "always.contract(f, { ensures: (call) => call.result !== call.old });",
      "always.contract(f, { ensures: (call) => isSorted(call) });",
      "invariant(() => a.handler);",
      "invariant(() => { if (a) return true; });",
      'always.assertAll("g", { half: () => { b = a >> 1; }, runs() { g(); } });',
      "assertThat(xs).each((n) => a && n?.because('it ships').not.isNaN());",
      "assertThat(xs).each((n) => { if (a) g(n); });",
      "assertThat(xs).each((n) => { const m = n; m.isPositive(); });",
      "assertThat(xs).each((n) => n[a]());",
      "assertThat(a).has((o) => o.n, g);",
    ],
  ],
  "no-swallowed-check": [
    [
      "try { assert(a); } catch { g(); }",
      "try { try { ok(a); } finally { g(); } } catch (e) { g(e); }",
      "try { xs.forEach((x) => assert(x)); } catch { g(); }",
    ],
    [
      "try { assert(a); } catch (e) { if (!g(e)) throw e; }",
      "try { g(); } catch { assert(a); }",
      "try { always.assert(a); } catch { g(); }",
      "try { g = () => assert(a); } catch { g(); }",
      "try { assert(a); } catch { Deno.exit(1); }",
    ],
  ],
};

// Messages in TypeScript that a function would change, and those that it would not.
const UNFIXED = [
  "always.assert(a, `took ${q.shift()}`);",
  "always.assert(a, `took ${take()}`);",
  "always.assert(a, `${q.map(take)}`);",
  "assert(a, `${a} of %d`, 2);",
  "if (o.u) assert(a, `${o.u.n}`);",
  'if (typeof o.id === "number") assert(a, `${o.id.toFixed()}`);',
  "export function f(v?: { n: 1 }) { if (v) assert(a, `${v.n}`); v = undefined; }",
  "let late; late = 1; assert(a, `${late}`);",
];
const FIXED = [
  [
    "assert(a, { a }.a + ' items');",
    "assert(a, () => ({ a }.a + ' items'));",
  ],
  [
    "assert(a, `${o.u} ${q.join()}`);",
    "assert(a, () => `${o.u} ${q.join()}`);",
  ],
  [
    "const { u } = o; if (u) assert(a, `${u.n}`);",
    "const { u } = o; if (u) assert(a, () => `${u.n}`);",
  ],
];
const START =
  "const a = Date.now(), q = [1, 2, 3], take = () => q.pop(), o: { u?: { n: 1 }; id?: number } = {};";

/** A program that has had its fixes. It empties `q`. */
export const AFTER_FIXES = [
  START,
  ...UNFIXED,
  ...FIXED.map(([, after]) => after),
].join("\n");

const ROWS = Object.entries(CASES).flatMap(([rule, [bad, good]]) => [
  ...bad.map((line) => [line, `falsework/${rule}`]),
  ...good.map((line) => [line]),
]);
const BODY = ` async function main() { // 😀\n${
  ROWS.map(([line]) => line).join("\n")
}\n}`;
const SOURCES = {
  "main.ts": ESM + BODY,
  "main.mjs": ESM + BODY,
  "main.cjs": COMMONJS + BODY,
};

function moves(text) {
  return [text, text.replace(NAME, `${NAME}/always`)];
}

/** Files before and after `--fix`. One with a single text must stay as it is. */
const FIXES = {
  "types.ts": [
    [ESM, START, ...UNFIXED, ...FIXED.map(([before]) => before)].join("\n"),
    `${ESM}\n${AFTER_FIXES}`,
  ],
  "lazy.mjs": ["", "() => "].map((arrow) =>
    `${ESM} // 😀\r\nassert(a, ${arrow}\`é \${a}\`);\r\nassert(a, \`\${await b}\`);`
  ),
  "mark.cjs": ["", "() => "].map((arrow) =>
    `\ufeff${COMMONJS} assert(/a/u, ${arrow}"😀" + 1n + a);`
  ),
  "view.tsx": ["", "() => "].map((arrow) =>
    `${ESM} <a b={() => assert(a, ${arrow}"" + a)}>c</a>;`
  ),
  "named.test.mjs": moves(`import { assert } from "${NAME}"; assert(1);`),
  "split.test.ts": [
    `import { assert, DEBUG, type Message } from "${NAME}";`,
    `import { DEBUG } from "${NAME}";\nimport { assert, type Message } from "${NAME}/always";`,
  ],
  "named.test.cjs": moves(`const { assert } = require("${NAME}"); assert(1);`),
  "whole.test.cjs": moves(`const a = require(\`${NAME}\`); a.assert(1);`),
  "member.test.cjs": moves(`require("${NAME}").assert(1);`),
  "equals.test.cts": moves(`import a = require("${NAME}"); a.assert(1);`),
  "flag.test.cjs": [`const { assert, DEBUG } = require("${NAME}");`],
  "shadow.test.cjs": [`((require) => require("${NAME}").assert(1))(f);`],
};

/** The files of the suite, for a folder of their own. */
export const FILES = {
  "deps.ts": `export { assert as ok } from "${NAME}";`,
  "deps.cjs": `exports.ok = require("${NAME}").assert;`,
  ...SOURCES,
  ...Object.fromEntries(
    Object.entries(FIXES).map(([name, [text]]) => [name, text]),
  ),
};

/** Checks a linter's reports on `FILES`, each a `{ file, line, rule }`. */
export function checkReports(reports) {
  for (const name of Object.keys(SOURCES)) {
    deepEqual(
      reports.filter(({ file }) => file === name).map((
        { line, rule },
      ) => [name, ROWS[line - 2][0], rule]).sort(),
      ROWS.filter(([, rule]) => rule).map((row) => [name, ...row]).sort(),
    );
  }
}

/** Checks `FILES` after a linter's `--fix`. Linters differ on whether a byte-order mark stays. */
export function checkFixes(read) {
  const unmarked = (text) => text.replace(/^\ufeff/, "");
  for (const [name, texts] of Object.entries(FIXES)) {
    equal(unmarked(read(name)), unmarked(texts.at(-1)));
  }
}
