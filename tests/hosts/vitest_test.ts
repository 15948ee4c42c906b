import { equal, match } from "../support/assert.ts";
import { setUpOf } from "../support/hosts_table.ts";
import { npmApp } from "../support/packed.ts";
import {
  caught,
  DEPENDENCIES,
  MATCHERS_TEST,
  planted,
} from "../support/planted.ts";
import { succeeds } from "../support/process.ts";

const [IMPORT, PLUGINS, FOR_COMMONJS] = setUpOf("Vitest");
const head = 'import { test } from "vitest";';

const app = await npmApp(["vitest@4"], {
  ...DEPENDENCIES,
  "package.json": {
    type: "module",
    dependencies: { "dep-esm": "*", "dep-cjs": "*" },
  },
  "vitest.config.js":
    `${IMPORT};\nexport default { ${PLUGINS}, ${FOR_COMMONJS} };`,
  ...planted("esm.test.ts", { head }),
  ...planted("cjs.test.ts", { head, dependency: "cjs" }),
  "matchers.test.js": `import { expect, test } from "vitest";
    import * as checks from "@falsework/assert";\n${MATCHERS_TEST}`,
});

for (const file of ["esm.test.ts", "cjs.test.ts"]) {
  Deno.test(`Vitest under NODE_ENV=production: ${file}`, async () => {
    const result = await app.bin("vitest", ["run", "--mode=production", file], {
      NODE_ENV: "production",
    });
    caught(result, file);
    equal(result.all.match(/Diff \(/g).length, 1);
  });
}

Deno.test("Vitest: its own matchers work in a pattern", async () => {
  const { all } = await succeeds(
    app.bin("vitest", ["run", "matchers.test.js"]),
  );
  match(all, /Tests .*1 passed/);
});
