import { deepEqual, equal } from "node:assert/strict";
import { cpSync } from "node:fs";
import { basename } from "node:path";
import { deno, folder, ROOT, ROOT_URL } from "../support/process.ts";

const [, documented] = /```json([^]*?)```/.exec(
  Deno.readTextFileSync(`${ROOT}docs/lint.md`),
);
const { plugins } = JSON.parse(
  documented.replace(/jsr:@falsework\/assert\/(\w+)/, `${ROOT_URL}$1.ts`),
).lint;
const CONFIG = { lint: { plugins, rules: { tags: [] } } };
const HEAD =
  `import { assert, assertHttpStatus, assertRejects, assertThat, assertThrows, debugOnly, fail, invariant } from "@falsework/assert"; import * as log from "@falsework/assert/log"; import * as always from "@falsework/assert/always"; import { ok } from "./deps.ts"; // 😀`;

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
  "no-eager-message": [
    [
      "assert(a, `got ${a}`);",
      'always.assert(a, "got " + a);',
      "assertThat(a).isLessThan(1, JSON.stringify(a));",
      "assert(a, { message: `${a}` });",
      "log.debug(`${a}`);",
      "assertThrows(f, Error, `${a}`, `${b}`);",
    ],
    [
      'assert(a, "got %d", a);',
      "assert(a, () => `${a}`);",
      'assert(a, "x" + `y`);',
      "fail(`${a}`);",
      "assertThat(a).startsWith(`${b}`);",
      "assert(a, options());",
    ],
  ],
  "no-unawaited-check": [
    [
      "assertRejects(f);",
      "assertThat(p).resolves();",
      "assertHttpStatus(() => r, 200);",
      "xs.forEach(() => assertRejects(f));",
    ],
    [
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

function project(lines) {
  return folder({
    "deno.json": CONFIG,
    "deps.ts": `export { assert as ok } from "jsr:@falsework/assert@0";`,
    "main.ts": [HEAD, ...lines].join("\n"),
  });
}

Deno.test("each rule reports its faults and nothing else", async () => {
  const rows = Object.entries(CASES).flatMap(([rule, [bad, good]]) => [
    ...bad.map((line) => [line, `falsework/${rule}`]),
    ...good.map((line) => [line]),
  ]);
  using temp = project(rows.map(([line]) => line));
  const { out, code } = await deno(["lint", "--json"], { cwd: temp.dir });
  const { diagnostics, errors } = JSON.parse(out);
  deepEqual([code, errors], [1, []]);
  deepEqual(
    diagnostics.map(({ range, code }) => [rows[range.start.line - 2][0], code])
      .sort(),
    rows.filter(([, rule]) => rule).sort(),
  );
});

Deno.test("the fix makes a message lazy, unless it must wait", async () => {
  using temp = project(["assert(a, `é ${a}`);", "assert(a, `${await b}`);"]);
  await deno(["lint", "--fix"], { cwd: temp.dir });
  equal(
    temp.read("main.ts"),
    `${HEAD}\nassert(a, () => \`é \${a}\`);\nassert(a, \`\${await b}\`);`,
  );
});

Deno.test("the examples pass the rules, beside a file that does not", async () => {
  using temp = project(["assert(i++);"]);
  cpSync(`${ROOT}examples`, temp.path("examples"), { recursive: true });
  const { diagnostics, errors } = JSON.parse(
    (await deno(["lint", "--json"], { cwd: temp.dir })).out,
  );
  deepEqual([diagnostics.map(({ filename }) => basename(filename)), errors], [[
    "main.ts",
  ], []]);
});

Deno.test("the fix keeps behaviour and types, or is not offered", async () => {
  const unfixed = [
    "always.assert(a, `took ${q.shift()}`);",
    "always.assert(a, `took ${take()}`);",
    "always.assert(a, `${q.map(take)}`);",
    "assert(a, `${a} of %d`, 2);",
    "if (o.u) assert(a, `${o.u.n}`);",
    'if (typeof o.id === "number") assert(a, `${o.id.toFixed()}`);',
    "export function f(v?: { n: 1 }) { if (v) assert(a, `${v.n}`); v = undefined; }",
    "let late; late = 1; assert(a, `${late}`);",
  ];
  const fixed = [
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
  const start =
    "const a = Date.now(), q = [1, 2, 3], take = () => q.pop(), o: { u?: { n: 1 }; id?: number } = {};";
  using temp = project([start, ...unfixed, ...fixed.map(([before]) => before)]);
  await deno(["lint", "--fix"], { cwd: temp.dir });
  const [, ...lines] = temp.read("main.ts").split("\n");
  deepEqual(lines, [start, ...unfixed, ...fixed.map(([, after]) => after)]);
  temp.write({
    "run.ts":
      `import * as always from "${ROOT_URL}always.ts"; const assert: typeof always.assert = always.assert;
      ${lines.join("\n")} console.log(q.length);`,
  });
  const { out, err } = await deno(["run", "--check", "run.ts"], {
    cwd: temp.dir,
  });
  equal(out, "0\n", err);
});
