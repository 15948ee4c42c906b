import { deepEqual, ok } from "../support/assert.ts";
import { withProcesses } from "../support/needs.ts";
import { deno, folder, ROOT, ROOT_URL, succeeds } from "../support/process.ts";
import { readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";

/** What each module imports, types included, as Deno sees it. Paths are from the root. */
async function importGraph() {
  const { exports } = JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`));
  // Some tools are started by their path, so no export leads to them.
  const tools = readdirSync(`${ROOT}tools`, { recursive: true })
    .filter((name) => name.endsWith(".ts")).map((name) => `tools/${name}`);
  using temp = folder({
    "all.ts": [...Object.values(exports), ...tools].map((path) =>
      `import "${pathToFileURL(ROOT + path)}";`
    ).join("\n"),
  });
  const { modules } = JSON.parse(
    (await succeeds(deno(["info", "--json", temp.path("all.ts")]))).out,
  );
  const pathOf = (url) => url.replace(ROOT_URL, "");
  const graph = new Map(
    modules.filter(({ specifier }) => specifier.startsWith(ROOT_URL)).map((
      { specifier, dependencies = [] },
    ) => [
      pathOf(specifier),
      dependencies.flatMap(({ code, type }) => (code ?? type).specifier ?? [])
        .map(pathOf),
    ]),
  );
  ok(graph.size > 100);
  return graph;
}

/** The shortest way from each node back to itself, for those that have one. */
function circlesIn(graph) {
  return [...graph.keys()].flatMap((start) => {
    const ways = new Map([[start, start]]);
    for (const [node, way] of ways) {
      for (const next of graph.get(node) ?? []) {
        if (next === start) return `${way} -> ${start}`;
        if (!ways.has(next)) ways.set(next, `${way} -> ${next}`);
      }
    }
    return [];
  });
}

withProcesses.test("no module leads back to itself, even by its types", async () => {
  deepEqual(circlesIn(await importGraph()), []);
});

withProcesses.test("no two folders of tools/ import each other, even through a third", async () => {
  const folderOf = (path) => /^tools\/([^/]+)/.exec(path)?.[1];
  const folders = new Map();
  for (const [path, imports] of await importGraph()) {
    const from = folderOf(path);
    if (!from) continue;
    const others = imports.map(folderOf).filter((to) => to && to !== from);
    folders.set(from, [...folders.get(from) ?? [], ...others]);
  }
  ok(folders.size > 5);
  deepEqual(circlesIn(folders), []);
});
