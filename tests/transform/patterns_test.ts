import { doesNotMatch, equal, match } from "../support/assert.ts";
import { strip } from "@falsework/assert/transform";
import { withProcesses } from "../support/needs.ts";
import { ROOT_URL, succeeds } from "../support/process.ts";
import { IMPORTS, project } from "../support/project.ts";

const NAMES =
  "{ assertEquals, assertIsError, assertObjectMatch, assertRejects, assertThat, assertThrows }";
const RULE = '"@falsework/assert/rule"';
const CHECKS = `
assertObjectMatch(GONE, { id: rule.number().isInRange(1, 9), tags: rule.array(rule.string().endsWith("GONE")) });
assertObjectMatch(GONE, { at: rule.of().has("n", (n) => n.not.isZero()).satisfies((x) => /GONE/g.test(x)) });
assertThrows(GONE, { code: rule.string(), message: /GONE/g }, "GONE");
assertThrows(GONE, RangeError, (error) => error.code === "GONE");
assertIsError(GONE, Object.assign(new Error("GONE"), { code: 1 }));
assertRejects(() => GONE(), new Error("GONE", { cause: rule.number() }));
assertEquals(GONE, [[0.3]], { tolerance: 1e-9, ignore: ["GONE"] });
assertThat(GONE).matchesObject({ id: rule.number() }, { ignore: ["GONE"] }).throws(/GONE/);
assertThat(() => GONE()).rejects(TypeError, { code: rule.string() });
console.log("end");`;
const IMPORT = `import ${NAMES} from "@falsework/assert";`;
const REQUIRE = `const ${NAMES} = require("@falsework/assert");`;

Deno.test("strip leaves nothing of a pattern, nor the link to ./rule that only it used", () => {
  for (
    const [filename, head, name = "rule"] of [
      ["a.ts", `${IMPORT} import { rule } from ${RULE};`],
      ["a.ts", `${IMPORT} import * as r from ${RULE};`, "r.rule"],
      ["a.cjs", `${REQUIRE} const { rule } = require(${RULE});`],
      ["a.cjs", `${REQUIRE} var rule = require(${RULE}).rule;`],
      ["a.cjs", `${REQUIRE} const r = require(${RULE});`, "r.rule"],
      ["a.mjs", `${IMPORT} const { rule } = await import(${RULE});`],
    ]
  ) {
    const source = head + CHECKS.replaceAll("rule.", `${name}.`);
    doesNotMatch(strip(source, { filename }).code, /GONE|rule|assert/, head);
    const kept = `${source}\n${name}.number().must(1);`;
    match(strip(kept, { filename }).code, /assert\/rule/, head);
  }
});

withProcesses.test("a stripped run and bundle load neither ./rule nor the library of a pattern", async () => {
  using p = project({
    "deno.json": {
      imports: { ...IMPORTS, "@falsework/assert/rule": `${ROOT_URL}rule.ts` },
    },
    "library.js": 'console.log("GONE"); export const z = {}, expect = {};',
    "main.js": `${IMPORT} import { rule } from ${RULE};
      import { expect, z } from "./library.js";
      assertObjectMatch(GONE, { a: z.string().trim().min(1), b: expect.any(Number) });
      assertThrows(GONE, expect.objectContaining({ code: z.enum(["GONE"]) }));${CHECKS}`,
  });
  equal(
    (await succeeds(p.falsework("run", "--release", "main.js"))).out,
    "end\n",
  );
  await succeeds(p.falsework("bundle", "main.js", "-o", "out.js"));
  doesNotMatch(p.read("out.js"), /GONE|isInRange|falsework/);
  equal((await succeeds(p.deno("run", "out.js"))).out, "end\n");
});
