// `vite build` of a large application with the plugin, against the same build without it.

import { rmSync } from "node:fs";
import { join } from "node:path";
import { ratioByTurns, report } from "../support/measure.ts";
import { installPackage, node24 } from "../support/node.ts";
import { SCRATCH, spawning, write } from "../support/scratch.ts";
import { moduleSource, pathOf } from "../workloads/project.ts";

const FILES = 1000;
const CACHE = join(SCRATCH, "cache");

installPackage("vite@8.4.2");
const node = node24();

/** One module in four has checks, and takes them from a module that re-exports the package. */
function sourceOf(n: number): string {
  const source = moduleSource(n, 0, FILES);
  return n % 4
    ? source.replace(/^(import \{ | *)assert.*\n/gm, "")
    : source.replace("@falsework/assert", "../../checks.ts");
}

for (let n = 0; n < FILES; n++) write(pathOf(n), sourceOf(n));
write("src/checks.ts", `export * from "@falsework/assert";`);
write("main.ts", `import { fee0 } from "./${pathOf(0)}"; console.log(fee0);`);
write("index.html", `<script type="module" src="/main.ts"></script>`);
write("plain.config.js", "export default {};");
write(
  "ours.config.js",
  `import falsework from "@falsework/assert/vite";
  export default { plugins: [falsework()] };`,
);

// A cache of its own, so that the user's is left as it was.
Deno.env.set("DENO_DIR", CACHE);

function building(name: string, isCold = false): () => Promise<number> {
  const vite = "node_modules/vite/bin/vite.js";
  const build = spawning(node, vite, "build", "-c", `${name}.config.js`);
  return () => {
    if (isCold) rmSync(CACHE, { recursive: true, force: true });
    const start = performance.now();
    build();
    return Promise.resolve(performance.now() - start);
  };
}

const row = { against: "the same without the plugin", unit: "x" } as const;
report([{
  ...row,
  work: "`vite build` of 1,000 files, warm",
  value: await ratioByTurns(building("ours"), building("plain"), 15),
  target: 1.5,
}, {
  ...row,
  work: "`vite build` of 1,000 files, cold",
  value: await ratioByTurns(building("ours", true), building("plain"), 7),
}]);
building("ours")();
spawning(node, "node_modules/.bin/falsework", "verify", "dist")();
