// The tests in tests/portable/ use only what Deno, Node and Bun share. Here they run on the other two.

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

const PORTABLE = join(ROOT, "tests", "portable");

for (
  const name of readdirSync(PORTABLE).filter((name) =>
    name.endsWith("_test.ts")
  )
) {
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
        join(PORTABLE, name),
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
