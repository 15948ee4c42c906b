import { readdirSync, readFileSync, truncateSync } from "node:fs";
import { diskResolver } from "../../tools/analysis/disk.ts";
import { Store } from "../../tools/cache/store.ts";
import { Transformer } from "../../tools/cache/transformer.ts";
import * as transform from "../../tools/transform/transform.ts";
import { deepEqual, equal, notEqual, ok } from "../support/assert.ts";
import { withProcesses } from "../support/needs.ts";
import { deno, folder } from "../support/process.ts";

const OURS = `export * from "@falsework/assert";`;
const MAIN = `import { assert } from "./outer.ts";\nassert(ready);\n`;

/** Some files, and a way to transform one as a new process would. */
function cached(files) {
  const p = folder({ ...files, "cache/.keep": "" });
  const store = Object.assign(new Store(), {
    pathOf: (name) => p.path("cache", name),
  });
  function build(name, options = {}, inputMap = undefined) {
    let parses = false;
    const id = p.path(name), source = readFileSync(id, "utf8");
    const result = new Transformer(
      { mode: "release", maps: true, ...options },
      diskResolver(),
      () => (parses = true, transform),
      store,
    ).transform({ id, source, filename: name, inputMap });
    return { ...result, parses };
  }
  return { ...p, build };
}

Deno.test("a hit does without the parser, through re-exports and their cycles too", () => {
  using p = cached({
    "main.ts": MAIN,
    "outer.ts": `export * from "./inner.ts";`,
    "inner.ts": `export * from "./outer.ts"; ${OURS}`,
  });
  const first = p.build("main.ts");
  deepEqual([first.removed, first.parses], [1, true]);
  deepEqual(p.build("main.ts"), { ...first, parses: false });
  // The re-exports now come from the cache, and the new text needs their members.
  p.write({ "main.ts": `${MAIN}assert(set);` });
  equal(p.build("main.ts").removed, 2);
  for (const name of readdirSync(p.path("cache"))) {
    truncateSync(p.path("cache", name), 5);
  }
  equal(p.build("main.ts").removed, 2);
});

Deno.test("an entry notices what an imported module re-exports", () => {
  using p = cached({
    "main.ts": MAIN,
    "outer.ts": `export * from "./inner.ts";`,
  });
  const removed = [
    OURS,
    `${OURS} export function assert() {}`,
    `export { assert } from "@falsework/assert/always";`,
    `import { assertTrue } from "@falsework/assert"; export { assertTrue as assert };`,
    `export function assert() {}`,
    OURS,
  ].map((text) => (p.write({ "inner.ts": text }), p.build("main.ts").removed));
  deepEqual(removed, [1, 0, 0, 1, 0, 1]);
});

Deno.test("an entry notices the options, an earlier map and the JSX factory", () => {
  using p = cached({
    "main.ts": MAIN,
    "outer.ts": OURS,
    "view.tsx":
      `import { assert } from "./outer.ts"; import { el } from "./el.ts"; assert(el); <p />;`,
  });
  const explained = (mappings) =>
    p.build("main.ts", { mode: "debug" }, () => ({
      version: 3,
      sources: ["main.ts"],
      names: [],
      mappings,
    })).code;
  notEqual(explained("AAAA;AACA"), p.build("main.ts").code);
  notEqual(explained("AAAA;AACA"), explained("AAAA;AAKA"));
  ok(!p.build("view.tsx").code.includes("{ el }"));
  p.write({ "tsconfig.json": { compilerOptions: { jsxFactory: "el" } } });
  ok(p.build("view.tsx").code.includes("{ el }"));
});

withProcesses.test("the cache imports no package", async () => {
  const url = import.meta.resolve("../../tools/cache/transformer.ts");
  const { modules } = JSON.parse((await deno(["info", "--json", url])).out);
  const reached = new Set([url]);
  for (const specifier of reached) {
    const module = modules.find((module) => module.specifier === specifier);
    for (const { code } of module?.dependencies ?? []) {
      if (code) reached.add(code.specifier);
    }
  }
  ok(reached.size > 5);
  deepEqual([...reached].filter((url) => url.startsWith("npm:")), []);
});
