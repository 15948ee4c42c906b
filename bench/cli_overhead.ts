// What `falsework run` adds to a warm `deno run`, on a project of 200 files.

import { join } from "node:path";
import { fileURLToPath } from "node:url";

const FILES = 200;
const ROUNDS = 21;
const root = new URL("../", import.meta.url);
const cwd = Deno.makeTempDirSync();
const write = (name: string, text: string) =>
  Deno.writeTextFileSync(join(cwd, name), text);

write(
  "deno.json",
  JSON.stringify({ imports: { "@falsework/assert": `${root}mod.ts` } }),
);
const names = Array.from({ length: FILES - 1 }, (_, i) => `m${i}.ts`);
for (const name of names) {
  write(
    name,
    `import { assert } from "@falsework/assert";\nassert(import.meta.url);\n`,
  );
}
write("main.ts", names.map((name) => `import "./${name}";\n`).join(""));

function time(args: string[]): number {
  const start = performance.now();
  const { success, stderr } = new Deno.Command(Deno.execPath(), { args, cwd })
    .outputSync();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return performance.now() - start;
}

const cli = ["run", "-A", "--no-config", fileURLToPath(`${root}cli.ts`)];
time([...cli, "init"]);
const added = Array.from(
  { length: ROUNDS },
  () =>
    time([...cli, "run", "main.ts"]) -
    time(["run", "--import-map=import_map.debug.json", "main.ts"]),
);
console.log(
  `falsework run adds ${
    added.sort((a, b) => a - b)[ROUNDS >> 1].toFixed(0)
  } ms`,
);
Deno.removeSync(cwd, { recursive: true });
