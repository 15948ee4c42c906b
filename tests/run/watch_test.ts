import { doesNotMatch, match } from "../support/assert.ts";
import { IMPORTS, probe, project, started } from "../support/project.ts";

Deno.test("--watch keeps the build through edits, errors, variants and a new import", async () => {
  using p = project({ "main.ts": `import "./a.ts";`, "a.ts": probe("one") });
  await using run = started(["run", "--watch", "main.ts"], p.dir);
  await run.until(/one explained[^]*Restarting on/);
  p.write({ "a.ts": probe("two") });
  doesNotMatch(await run.until(/two explained[^]*Restarting on/), /one|debug/);
  p.write({ "a.ts": "let = = 1" });
  await run.until(/a\.ts:1[^]*waiting for a change/);
  p.write({ "a.ts": probe("three") });
  await run.until(/three explained/);
  p.write({ "a.debug.ts": probe("variant") });
  await run.until(/variant explained/);
  p.write({
    "deno.json": { imports: { ...IMPORTS, added: "./added.ts" } },
    "added.ts": probe("added"),
    "main.ts": `import "added";`,
  });
  doesNotMatch(await run.until(/added explained/), /error|deno add/);
});

Deno.test("test --watch runs the edited test, stripped", async () => {
  using p = project({ "a_test.ts": probe("one") });
  await using run = started(
    ["test", "--watch", "--no-check", "--release"],
    p.dir,
  );
  await run.until(/one stripped[^]*Restarting on/);
  p.write({ "a_test.ts": probe("two") });
  doesNotMatch(
    await run.until(/two stripped[^]*Restarting on/),
    /one stripped/,
  );
  p.write({ "b_test.ts": probe("new") });
  await run.until(/new stripped/);
});

Deno.test("HMR swaps a module without checks, and restarts for one with them", async () => {
  using p = project({
    "main.ts":
      `import "./a.ts"; import { word } from "./plain.ts"; let n = 0; setInterval(() => console.log(word(), ++n), 50);`,
    "a.ts": probe("one"),
    "plain.ts": `export function word() { return "old"; }`,
  });
  await using run = started(["run", "--unstable-hmr", "main.ts"], p.dir);
  match(await run.until(/old 2/), /restarts the program[^]*one explained/);
  p.write({ "plain.ts": `export function word() { return "new"; }` });
  doesNotMatch(await run.until(/new \d+/), /one explained|new 1\b/);
  p.write({ "a.ts": probe("two") });
  doesNotMatch(
    await run.until(/two explained[^]*new 1/),
    /one explained|debug/,
  );
});

Deno.test("bundle --watch builds again", async () => {
  using p = project({ "main.ts": probe("one") });
  await using run = started(
    ["bundle", "--watch", "-o", "out.js", "main.ts"],
    p.dir,
  );
  await run.until(/Wrote/);
  p.write({ "main.ts": probe("two") });
  await run.until(/Wrote/);
  match(p.read("out.js"), /"two"/);
  doesNotMatch(p.read("out.js"), /planted/);
});

Deno.test("--watch notices an edit that is saved while a build is failing", async () => {
  using p = project({ "main.ts": probe("one"), "a.ts": probe("mended") });
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    ({ url }) => {
      p.write({ "deno.json": { imports: { ...IMPORTS, [url]: "./a.ts" } } });
      return new Response("", { status: 404 });
    },
  );
  await using run = started(["run", "--watch", "-I", "main.ts"], p.dir);
  await run.until(/one explained[^]*Restarting on/);
  p.write({ "main.ts": `import "http://127.0.0.1:${server.addr.port}/a.ts";` });
  match(await run.until(/mended explained/), /mended explained/);
});
