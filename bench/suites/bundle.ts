// What three checks add to a minified bundle.

import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build, stop } from "npm:esbuild@^0.28.2";
import { strip } from "../../transform.ts";
import { report } from "../support/measure.ts";
import { ROOT } from "../support/scratch.ts";

const program = (head: string, checks: string) =>
  `${head} export function first(items, wanted) { ${checks} return items[0] ?? wanted; }`;
const CHECKED = program(
  `import { assert, assertEquals, assertExists } from "@falsework/assert";`,
  `assert(items.length > 0, "no items"); assertExists(items[0]); assertEquals(items[0], wanted);`,
);

async function bundled(
  contents: string,
  mode = "release",
): Promise<Uint8Array> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: fileURLToPath(ROOT) },
    alias: { "@falsework/assert": fileURLToPath(`${ROOT}${mode}.ts`) },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return outputFiles[0].contents;
}

const LONE = program(
  `import { assert } from "@falsework/assert";`,
  `assert(items.length > 0, "no items");`,
);

const plain = await bundled(program("", ""));
const row = { against: "no checks", unit: "bytes" } as const;
report([
  {
    ...row,
    work: "stripped",
    value: (await bundled(strip(CHECKED).code)).length - plain.length,
    target: 0,
  },
  {
    ...row,
    work: "release",
    value: (await bundled(CHECKED)).length - plain.length,
    target: 300,
  },
  {
    ...row,
    work: "debug, gzipped",
    value: gzipSync(await bundled(CHECKED, "debug")).length -
      gzipSync(plain).length,
    target: 8000,
  },
  {
    ...row,
    work: "debug without `assertEquals`, gzipped",
    value: gzipSync(
      await bundled(CHECKED.replace(/assertEquals\(.*?;/, ""), "debug"),
    ).length - gzipSync(plain).length,
  },
  {
    ...row,
    work: "`assert` alone from `./always`, gzipped",
    value: gzipSync(await bundled(LONE, "always")).length -
      gzipSync(plain).length,
    target: 5500,
  },
]);
await stop();
