import { deepEqual, ok } from "../support/assert.ts";
import { deno, folder, ROOT, ROOT_URL, succeeds } from "../support/process.ts";

Deno.test("no module leads back to itself, even by its types", async () => {
  const { exports } = JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`));
  using temp = folder({
    "all.ts": Object.values(exports).map((path) =>
      `import "${new URL(path, ROOT_URL)}";`
    ).join("\n"),
  });
  const { modules } = JSON.parse(
    (await succeeds(deno(["info", "--json", temp.path("all.ts")]))).out,
  );
  const imports = new Map(
    modules.filter(({ specifier }) => specifier.startsWith(ROOT_URL)).map((
      { specifier, dependencies = [] },
    ) => [
      specifier,
      dependencies.map(({ code, type }) => (code ?? type).specifier),
    ]),
  );
  ok(imports.size > 100);
  // What is left, once all that imports nothing left is taken away, is in a circle or leads to one.
  for (let round = imports.size; round > 0; round--) {
    for (const [url, next] of imports) {
      if (!next.some((url) => imports.has(url))) imports.delete(url);
    }
  }
  deepEqual([...imports.keys()], []);
});
