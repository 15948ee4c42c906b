// The hosts whose other tests keep to a version that Node 20 can run.

import { doesNotMatch, match } from "../support/assert.ts";
import { setUpOf } from "../support/hosts_table.ts";
import { onUnix } from "../support/needs.ts";
import { npmApp } from "../support/packed.ts";
import { commandOf } from "../support/planted.ts";

const HEAD = `import { assert } from "@falsework/assert";\nlet n = 0;\n`;

onUnix.test("the set-up lines work, and print no warning, on the newest major versions", async (t) => {
  const [importing, config] = setUpOf("ESLint");
  using app = await npmApp(["node@24", "mocha@12", "ava@8", "eslint@10"], {
    "package.json": JSON.parse(`{ "type": "module", ${setUpOf("AVA")[0]} }`),
    "eslint.config.js": `${importing}; export default [${config}];`,
    "mocha.js": `${HEAD}it("a", () => assert(n > 0));`,
    "ava.js": `import test from "ava"; ${HEAD}test("a", () => assert(n > 0));`,
    "linted.js": `${HEAD}assert(n++);`,
  });
  for (
    const [[name, ...args], says] of [
      [[...commandOf("Mocha"), "mocha.js"], /n +=> 0/],
      [["ava", "ava.js"], /n +=> 0/],
      [["eslint", "linted.js"], /falsework\/no-side-effect/],
    ]
  ) {
    await t.step(name, async () => {
      const { all } = await app.bin(name, args);
      match(all, says);
      doesNotMatch(all, /Warning|deprecat|falsework:/);
    });
  }
});
