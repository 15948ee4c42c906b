// A test file that imports `node:test` uses only what Deno, Node and Bun share. Here it runs on the other two.

import { ok } from "../support/assert.ts";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import {
  DEBUG_MAP,
  deno,
  folder,
  ROOT,
  run,
  succeeds,
} from "../support/process.ts";
import { bun } from "../support/runtimes.ts";

const TESTS = join(ROOT, "tests");

/** Only the imports that open a file count, since a program in a string may import it too. */
function importsNodeTest(name) {
  const source = Deno.readTextFileSync(join(TESTS, name));
  const [imports] = /^(?:\s|\/\/.*|import\b[^;]*;)*/.exec(source);
  return imports.includes('from "node:test"');
}

const PORTABLE = readdirSync(TESTS, { recursive: true })
  .filter((name) => name.endsWith("_test.ts") && importsNodeTest(name)).sort();
ok(PORTABLE.length > 0, "no test file imports node:test");

for (const name of PORTABLE) {
  Deno.test(`${name} passes on Node and Bun`, async () => {
    using temp = folder();
    const bundle = temp.path("bundle.test.mjs");
    await succeeds(
      deno([
        "bundle",
        DEBUG_MAP,
        "--keep-names",
        "-o",
        bundle,
        join(TESTS, name),
      ]),
    );
    const onNode = await succeeds(
      run("node", ["--test-reporter=tap", bundle], { cwd: temp.dir }),
    );
    const onBun = await succeeds(
      run(await bun(), ["test", "--timeout=60000", bundle], { cwd: temp.dir }),
    );
    ok(
      /^# pass [1-9]/m.test(onNode.all) && /[1-9]\d* pass/.test(onBun.all),
      onNode.all + onBun.all,
    );
  });
}
