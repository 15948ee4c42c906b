import { deepEqual, equal } from "../support/assert.ts";
import { cpSync } from "node:fs";
import { basename } from "node:path";
import { AFTER_FIXES, checkFixes, checkReports, FILES } from "./cases.ts";
import { withProcesses } from "../support/needs.ts";
import { deno, folder, ROOT, ROOT_URL } from "../support/process.ts";

const [, documented] = /```json\n([^]*?)```/.exec(
  Deno.readTextFileSync(`${ROOT}docs/deno.md`),
);
const { plugins } = JSON.parse(
  documented.replace(/jsr:@falsework\/assert\/(\w+)/, `${ROOT_URL}$1.ts`),
).lint;
const CONFIG = { lint: { plugins, rules: { tags: [] } } };

withProcesses.test("each rule reports its faults and nothing else, and fixes what it safely can", async () => {
  using temp = folder({ "deno.json": CONFIG, ...FILES });
  const { out, code } = await deno(["lint", "--json"], { cwd: temp.dir });
  const { diagnostics, errors } = JSON.parse(out);
  deepEqual([code, errors], [1, []]);
  checkReports(
    diagnostics.map(({ filename, range, code }) => ({
      file: basename(filename),
      line: range.start.line,
      rule: code,
    })),
  );
  await deno(["lint", "--fix"], { cwd: temp.dir });
  checkFixes(temp.read);
});

withProcesses.test("the examples pass the rules, beside a file that does not", async () => {
  using temp = folder({
    "deno.json": CONFIG,
    "main.ts": `import { assert } from "jsr:@falsework/assert@0"; assert(i++);`,
  });
  cpSync(`${ROOT}examples`, temp.path("examples"), { recursive: true });
  const { diagnostics, errors } = JSON.parse(
    (await deno(["lint", "--json"], { cwd: temp.dir })).out,
  );
  deepEqual([diagnostics.map(({ filename }) => basename(filename)), errors], [[
    "main.ts",
  ], []]);
});

withProcesses.test("the fixes keep behaviour and types", async () => {
  using temp = folder({
    "run.ts":
      `import * as always from "${ROOT_URL}always.ts"; const assert: typeof always.assert = always.assert;
      ${AFTER_FIXES} console.log(q.length);`,
  });
  const { out, err } = await deno(["run", "--check", "run.ts"], {
    cwd: temp.dir,
  });
  equal(out, "0\n", err);
});
