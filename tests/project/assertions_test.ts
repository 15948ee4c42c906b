// The setting that names a project's own assertions, through the public transform.

import { explain, strip } from "@falsework/assert/transform";
import {
  deepEqual,
  doesNotMatch,
  equal,
  match,
  throws,
} from "../support/assert.ts";
import { OWN, SETTING } from "../support/own_assertions.ts";
import { folder } from "../support/process.ts";

const CHECKS =
  `export function assert(ok: unknown): asserts ok { if (!ok) fail(); }
export function fail(): never { throw new Error(); }
export const save = (x: unknown) => x;
export namespace Debug { export function assert(ok: unknown) {} export function log(ok: unknown) {} }
export class Guard { static that(ok: unknown) {} }
export default function invariant(ok: unknown) { assert(ok); }
export function other(x: number) { assert(x); return x; }`;
const FILES = {
  "src/checks.ts": CHECKS,
  "src/index.ts":
    `export * from "./checks.ts"; export { default as invariant } from "./checks.ts"; export * as all from "./checks.ts";`,
  "src/old.cjs":
    `function assert(ok) {} module.exports = { assert, save() {} };`,
  "src/whole.cjs": `module.exports = function (ok) {};`,
  "src/again.cjs": `module.exports = require("./whole.cjs");`,
  "dist/checks.js": `exports.assert = () => {};`,
  "tsconfig.json": { compilerOptions: { paths: { "@/*": ["./src/*"] } } },
};
const DEBUG = [
  ...["assert", "default", "Debug.assert", "Guard.that"].map((name) =>
    `./src/checks.ts#${name}`
  ),
  "./src/old.cjs#assert",
  "./src/whole.cjs#default",
  "console.assert",
  "node:assert#ok",
  "chai#assert",
];
const withSetting = (assertions, more = {}) =>
  folder({
    ...FILES,
    "package.json": {
      imports: { "#util": "./src/index.ts" },
      falsework: { assertions },
    },
    ...more,
  });

Deno.test("an entry means its function however that is imported, and no other", () => {
  using temp = withSetting({ debug: DEBUG, always: ["node:assert"] });
  for (
    const source of [
      `import { assert, save } from "./checks.ts"; assert(GONE); save(KEPT);`,
      `import { assert as ok, save } from "./checks.js"; ok(GONE); save(KEPT);`,
      `import check, * as c from "@/checks"; check(GONE); c.assert(GONE); c.save(KEPT);`,
      `import { Debug, Guard, all, invariant } from "#util"; Debug.assert(GONE); Debug.log(KEPT); Guard.that(GONE); all.Debug.assert(GONE); invariant(GONE);`,
      `const { assert, save } = require("./old.cjs"); assert(GONE); save(KEPT);`,
      `import old from "./old.cjs"; old.assert(GONE); old.save(KEPT);`,
      `const check = require("./again.cjs"); check(GONE); check.other(KEPT);`,
      `const c = require("../dist/checks.js"); (0, c.assert)(GONE); (0, c.save)(KEPT);`,
      `console.assert(GONE); console.log(KEPT); ((console) => { console.assert(KEPT); })();`,
      `import assert, { ok } from "node:assert"; ok(GONE); assert.ok(GONE); assert(KEPT); assert.equal(KEPT, b);`,
      `import { assert, use } from "chai"; assert.equal(GONE, b); use(KEPT);`,
    ]
  ) {
    const { code, warnings } = strip(source, {
      filename: temp.path("src/main.ts"),
    });
    deepEqual(warnings, [], source);
    doesNotMatch(code, /GONE/, source);
    equal(code.split("KEPT").length, source.split("KEPT").length, source);
  }
});

Deno.test("in its own file, an assertion's calls go, but for those inside another", () => {
  using temp = withSetting({
    debug: ["./src/checks.ts#assert"],
    always: ["./src/checks.ts#default"],
  });
  const { code } = strip(CHECKS, { filename: temp.path("src/checks.ts") });
  equal(code, CHECKS.replace("assert(x);", ""));
});

Deno.test("the nearest setting decides, and installed packages and tests are left alone", () => {
  using temp = withSetting({ debug: ["node:assert"] }, {
    "plain/package.json": {},
    "own/deno.jsonc":
      `// ours\n{ "falsework": { "assertions": { "always": ["node:assert"], } } }`,
  });
  const source = `import assert from "node:assert"; assert(a);`;
  const removedIn = (name) =>
    strip(source, { filename: temp.path(name) }).removed;
  deepEqual(
    ["a.js", "plain/a.js", "own/a.js", "node_modules/dep/a.js", "a.test.js"]
      .map(removedIn),
    [1, 1, 0, 0, 0],
  );
  equal(
    explain(source, { filename: temp.path("node_modules/dep/a.js") }).code,
    source,
  );
  equal(
    strip(source, { filename: temp.path("own/a.js"), also: ["node:assert"] })
      .removed,
    1,
  );
});

Deno.test("a whole module of the project is taken with a warning that lists its functions", () => {
  using temp = withSetting({});
  const source = `import { assert, save } from "#util"; assert(a); save(b);`;
  const run = (entry) =>
    strip(source, { filename: temp.path("main.ts"), also: [entry] });
  for (const entry of ["#util", temp.path("src/index.ts")]) {
    const { removed, warnings: [{ message }] } = run(entry);
    equal(removed, 2);
    match(message, /taken for checks: assert, save\. Write .*#NAME/);
  }
  deepEqual([run("#util#assert").removed, run("#util#assert").warnings], [
    1,
    [],
  ]);
});

Deno.test("a package.json with a byte-order mark hides neither the setting nor an import", () => {
  using temp = withSetting({ debug: DEBUG });
  temp.write({ "package.json": `\ufeff${temp.read("package.json")}` });
  const source =
    `import { assert } from "#util"; import ok from "./checks.ts"; assert(a); ok(b);`;
  equal(strip(source, { filename: temp.path("src/main.ts") }).removed, 2);
});

Deno.test("with only `always`, a release keeps its text", () => {
  const always = Object.values(SETTING.assertions).flat();
  using temp = withSetting({ always }, OWN);
  equal(
    strip(OWN["src/pay.js"], { filename: temp.path("src/pay.js") }).code,
    OWN["src/pay.js"],
  );
});

Deno.test("a bad setting is refused by its config and its entry", () => {
  for (
    const [assertions, says] of [
      [
        { debug: ["./src/gone.ts#assert"] },
        /"\.\/src\/gone\.ts#assert": there is no file/,
      ],
      [
        { always: ["./src/checks.ts#asert"] },
        /#asert": .*no function asert\. Did you mean #assert\?/,
      ],
      [
        { debug: ["src/checks.ts#Debug.asert"] },
        /Did you mean #Debug\.assert\?/,
      ],
      [
        { debug: ["./src/checks.ts#Debug"] },
        /no function Debug\. Did you mean/,
      ],
      [{ debug: ["./src/old.cjs#check"] }, /no function check/],
      [
        { debug: ["./src/checks.ts"] },
        /"\.\/src\/checks\.ts": a path must have #NAME.* Did you mean #assert\?/,
      ],
      [
        { debug: ["./src/checks.ts#"] },
        /has "\.\/src\/checks\.ts#", but an entry is/,
      ],
      [
        { debug: ["node:assert"], always: ["assert"] },
        /"node:assert" is in both/,
      ],
      [
        { debug: "tiny-invariant" },
        /assertions\.debug must be a list, not "tiny-invariant"/,
      ],
      [{ always: [7] }, /assertions\.always has 7/],
      [{ allways: [] }, /has "allways", but takes only debug and always/],
      [["tiny-invariant"], /falsework\.assertions must be an object/],
    ]
  ) {
    using temp = withSetting(assertions);
    for (const transform of [strip, explain]) {
      throws(
        () => transform("", { filename: temp.path("a.ts") }),
        RegExp(`package\\.json: .*${says.source}`),
      );
    }
  }
});
