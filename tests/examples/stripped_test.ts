import { equal, notEqual, ok } from "../support/assert.ts";
import { cpSync, readdirSync } from "node:fs";
import { build, stop } from "npm:esbuild@^0.28.2";
import { withCompile } from "../support/needs.ts";
import { fails, folder, ROOT, succeeds } from "../support/process.ts";
import { falsework } from "../support/project.ts";

const EXAMPLES = readdirSync(`${ROOT}examples`).map((name) =>
  name.endsWith(".ts") ? name : `${name}/main.ts`
);
/** Text that only the debug-only calls hold. The other examples have only checks that stay. */
const DEBUG_TEXT = {
  "bounds.ts": ["index is past the end"],
  "lru_cache.ts": [
    "is already cached",
    "cache is overfull",
    "list and Map agree",
  ],
  "bank_account.ts": ["the balance must cover a withdrawal"],
  "logger/main.ts": ["logs belong in", "opened at"],
  "editions/main.ts": ['hasTag("pro")'],
};

Deno.test("stripped and minified, each example is its copy without checks", async () => {
  using temp = folder();
  await succeeds(
    falsework(["strip", "examples", "--out", temp.path("stripped")]),
  );
  for (const to of ["original", "plain"]) {
    cpSync(`${ROOT}examples`, temp.path(to), { recursive: true });
  }
  cpSync(`${ROOT}tests/examples/plain`, temp.path("plain"), {
    recursive: true,
  });
  const minified = async (...path) =>
    (await build({
      entryPoints: [temp.path(...path)],
      bundle: true,
      // Short names are picked by the letters of the source, comments and all.
      minifySyntax: true,
      minifyWhitespace: true,
      format: "esm",
      packages: "external",
      write: false,
    })).outputFiles[0].text;
  for (const example of EXAMPLES) {
    const plain = await minified("plain", example);
    equal(await minified("stripped", example), plain);
    if (DEBUG_TEXT[example]) {
      notEqual(await minified("original", example), plain);
    }
  }
  await stop();
});

for (const example of EXAMPLES) {
  withCompile.test(`only the stripped binary of ${example} passes verify`, async () => {
    using temp = folder();
    for (
      const flags of [
        [],
        ...DEBUG_TEXT[example] ? [["--no-strip"], ["--debug"]] : [],
      ]
    ) {
      const binary = temp.path("app.exe");
      await succeeds(
        falsework([
          "compile",
          "--no-check",
          ...flags,
          `examples/${example}`,
          "-o",
          binary,
        ]),
      );
      const payload = new TextDecoder().decode(Deno.readFileSync(binary));
      for (const text of DEBUG_TEXT[example] ?? []) {
        equal(payload.includes(text), flags.length > 0, text);
      }
      const verdict = falsework(["verify", binary]);
      if (!flags.length) {
        ok((await succeeds(verdict)).out.includes("no debug checks"));
      } else {await fails(
          verdict,
          /is not stripped:[^]*(\d+ debug call|a test of DEBUG)/,
        );}
    }
  });
}
