// The two npm packages as each kind of consumer meets them.

import {
  deepEqual,
  doesNotMatch,
  equal,
  match,
  ok,
} from "../support/assert.ts";
import { cpSync } from "node:fs";
import { brokenLinksIn } from "../support/links.ts";
import { CHROMIUM, onUnix, withChromium } from "../support/needs.ts";
import { npmApp, packed, unpack } from "../support/packed.ts";
import { fails, succeeds } from "../support/process.ts";

const TOOLS = [
  "publint@0.3",
  "@arethetypeswrong/cli@0.18",
  "typescript@7",
  "typescript-5.0@npm:typescript@5.0",
  "esbuild@0.28",
  "playwright-core@1",
];
const NO_ESM = "--no-experimental-require-module";

const BOTH_FORMS =
  `const { deepEqual, equal, throws } = require("node:assert/strict");
(async () => {
  for (const entry of ["", "/debug", "/release", "/always", "/rule", "/equal", "/report", "/log", "/tags"]) {
    const name = "@falsework/assert" + entry;
    const imported = await import(name), required = require(name);
    deepEqual(Object.keys(required).sort(), Object.keys(imported));
    for (const key in imported) {
      if (typeof imported[key] !== "function") continue;
      // A report names a check by its function, which bundling must not rename.
      deepEqual([imported[key].name, required[key].name], [key, key]);
    }
    equal(required.AssertionError, imported.AssertionError);
  }
  const { AssertionError, configure } = require("@falsework/assert/report");
  const { assertEquals } = await import("@falsework/assert/always");
  configure({ redact: /token/ });
  throws(() => assertEquals({ token: "hunter2" }, {}), (error) =>
    error.constructor === AssertionError && error.message.includes("[redacted]"));
  console.log(require("@falsework/assert/tags").hasTag("debug"));
})();`;

const TYPED =
  `import { assertExists, assertFileExists, assertHttpStatus, assertThat, contract } from "@falsework/assert";
import { must } from "@falsework/assert/always";
import { AssertionError } from "@falsework/assert/report";
import vite from "@falsework/assert/vite";
export function f(a?: string, b?: string): number {
  // @ts-expect-error
  a.length;
  assertExists(a);
  assertThat(a).startsWith("a");
  assertThat({ a }).isEqualTo({ a });
  // @ts-expect-error
  assertThat(1).startsWith("a");
  // @ts-expect-error
  assertFileExists(1);
  // @ts-expect-error
  assertHttpStatus({}, 200);
  // @ts-expect-error
  vite({ mode: "fast" });
  new AssertionError("", { cause: 1 });
  return a.length + must(b).length;
}
const half = contract((n: number) => n / 2, { requires: (n) => n.toFixed() !== "" });
// @ts-expect-error
half("1");
`;
const WITH_DOM =
  `import { assertFileExists, assertHttpStatus } from "@falsework/assert";
assertFileExists(new URL("file:///"));
assertHttpStatus(new Response(), 200);
// @ts-expect-error
assertHttpStatus({ status: 200, bodyUsed: false }, 200);`;

const PAGE = `import * as log from "@falsework/assert/log";
import { configure } from "@falsework/assert/report";
const user = { name: "ann", token: "hunter2" };
let made = 0;
log.trace(() => "made " + ++made);
log.debug(user, 1);
log.info("%s has %d%% of %j", "ann", 5, user);
log.warn("100%c\\n", user);
try { log.panic("gone"); } catch (error) { log.error(error.message); }
user.name = "bob";
configure({ redact: /token/ });
log.info("user", user);
log.warn(new Error("failed", { cause: user }));
log.configure({ format: "json" });
log.warn(user);`;
const BROWSE = `import { chromium } from "playwright-core";
const browser = await chromium.launch({ executablePath: process.argv[2] });
const page = await browser.newPage(), lines = [];
page.on("console", (line) => lines.push(line));
await page.addScriptTag({ path: "page.out.js" });
await page.evaluate("0");
console.log(JSON.stringify(await Promise.all(lines.map(async (line) =>
  [line.type(), ...await Promise.all(line.args().map((arg) => arg.jsonValue()))]))));
await browser.close();`;

onUnix.test("the forms of the package", async (t) => {
  using app = await npmApp(TOOLS, { "both.cjs": BOTH_FORMS });

  for (const name of ["assert", "runtime"]) {
    await t.step(`publint and attw find nothing in ${name}`, async () => {
      const { tarball } = await packed(name);
      const [lint] = await Promise.all([
        succeeds(app.bin("publint", ["run", tarball, "--strict"])),
        succeeds(app.bin("attw", [tarball, "--no-definitely-typed"])),
      ]);
      match(lint.out, /All good/);
    });
  }

  await t.step(
    "both forms have one error class and one set of settings",
    async () => {
      equal((await succeeds(app.node([NO_ESM, "both.cjs"]))).all, "false\n");
      equal(
        (await succeeds(app.node([NO_ESM, "-C", "debug", "both.cjs"]))).all,
        "true\n",
      );
    },
  );

  await t.step(
    "each package is public, and the links of its README lead somewhere",
    async () => {
      for (const name of ["assert", "runtime"]) {
        const { tarball, manifest } = await packed(name),
          root = app.path(`unpacked-${name}`);
        equal(manifest.publishConfig.access, "public");
        ok(manifest.keywords.includes("assert"));
        await unpack(tarball, root);
        match(
          app.read(`unpacked-${name}/README.md`),
          RegExp(`@falsework/${name}`),
        );
        deepEqual(brokenLinksIn(root), []);
      }
    },
  );

  await t.step("the tools can be required", async () => {
    const { out } = await succeeds(
      app.node([
        "-p",
        `require("@falsework/assert/transform").strip("1").code +
      require("@falsework/assert/vite").default.name`,
      ]),
    );
    equal(out, "1falsework\n");
  });

  await t.step("the tools know the CommonJS form under any name", async () => {
    cpSync(app.path("node_modules/@falsework/assert"), app.path("vendor"), {
      recursive: true,
    });
    app.write({
      "uses.cjs":
        `const { assert } = require("./vendor/mod.cjs"), log = require("./vendor/log.cjs");
        const n = 0; log.debug("a line"); assert(n > 0, "planted"); console.log(require("./vendor/tags.cjs").hasTag("pro"));`,
      "build.js":
        `import { build } from "esbuild"; import falsework from "@falsework/assert/esbuild";
        for (const mode of ["debug", "release"]) await build({ entryPoints: ["uses.cjs"], bundle: true, platform: "node",
          outfile: mode + ".cjs", plugins: [falsework({ mode, tags: ["pro"] })] });`,
    });
    await fails(app.falsework("verify", "uses.cjs"), /2 debug calls/);
    await succeeds(app.node(["build.js"]));
    await fails(app.node(["debug.cjs"]), /a line[^]*planted[^]*n +=> 0/);
    await fails(app.falsework("verify", "debug.cjs"), /checking code/);
    equal((await succeeds(app.node(["release.cjs"]))).all, "true\n");
    doesNotMatch(app.read("release.cjs"), /planted|a line/);
    await succeeds(
      app.bin("esbuild", [
        "uses.cjs",
        "--bundle",
        "--minify",
        "--outfile=unstripped.cjs",
      ]),
    );
    await fails(app.falsework("verify", "unstripped.cjs"), /empty/);
  });

  await t.step("a bundler drops what is not used", async () => {
    async function bundled(source) {
      app.write({ "entry.js": source });
      return (await succeeds(
        app.bin("esbuild", [
          "entry.js",
          "--bundle",
          "--minify",
          "--format=esm",
        ]),
      )).out;
    }
    const flag = await bundled(`export { DEBUG } from "@falsework/assert";`);
    doesNotMatch(flag, /function|class|=>/);
    const [one, all] = [
      await bundled(`export { assert } from "@falsework/assert/always";`),
      await bundled(`export * from "@falsework/assert/always";`),
    ];
    doesNotMatch(one, /precondition|symbolic link/i);
    ok(one.length < all.length / 3, `${one.length} of ${all.length}`);
  });

  await t.step("the types hold for every kind of consumer", async () => {
    const { exports } = (await packed()).manifest;
    const source = TYPED +
      Object.keys(exports).filter((name) => !name.endsWith(".json"))
        .map((name) => `import "@falsework/assert${name.slice(1)}";`).join(
          "\n",
        );
    app.write({
      "typed.mts": source,
      "typed.cts": source,
      "typed.ts": source,
      "dom.ts": WITH_DOM,
    });
    for (
      const [compiler, module, moduleResolution, lib, files] of [
        ["typescript-5.0", "commonjs", "node10", [], ["typed.ts"]],
        ["typescript-5.0", "node16", "node16", [], ["typed.mts", "typed.cts"]],
        ["typescript", "nodenext", "nodenext", [], ["typed.mts", "typed.cts"]],
        ["typescript", "esnext", "bundler", ["dom"], ["typed.ts", "dom.ts"]],
      ]
    ) {
      const compilerOptions = {
        strict: true,
        noEmit: true,
        types: [],
        target: "es2020",
        lib: ["es2020", ...lib],
        module,
        moduleResolution,
      };
      app.write({ "tsconfig.json": { compilerOptions, files } });
      await succeeds(app.node([`node_modules/${compiler}/bin/tsc`]));
    }
  });

  await withChromium.step(
    t,
    "in Chromium, the log goes by level, with live objects and no secrets",
    async () => {
      app.write({ "page.js": PAGE, "browse.js": BROWSE });
      await succeeds(
        app.bin("esbuild", [
          "page.js",
          "--bundle",
          "--conditions=falsework-log-trace",
          "--outfile=page.out.js",
        ]),
      );
      const lines = JSON.parse(
        (await succeeds(app.node(["browse.js", CHROMIUM]))).out,
      );
      // The name was changed after these lines were logged.
      const user = { name: "bob", token: "hunter2" };
      deepEqual(lines.splice(0, 6), [
        ["debug", "%s made 1", "TRACE"],
        ["debug", "%s %o 1", "DEBUG", user],
        ["info", "%s ann has 5%% of %o", "INFO", user],
        ["warning", "%s 100%%c\\n %o", "WARN", user],
        ["error", "%s gone", "PANIC"],
        ["error", "%s gone", "ERROR"],
      ]);
      deepEqual(lines.map(([type]) => type), ["info", "warning", "warning"]);
      for (const line of lines.map((line) => JSON.stringify(line))) {
        match(line, /bob.*\[redacted\]/);
        doesNotMatch(line, /hunter2/);
      }
    },
  );
});
