// What a whole process takes more, with a warm cache.

import { fileURLToPath } from "node:url";
import { interleave, median, report } from "../support/measure.ts";
import { ROOT, running, write } from "../support/scratch.ts";

function added(
  work: string,
  against: string,
  target: number | undefined,
  ours: () => void,
  plain: () => void,
  rounds: number,
): void {
  const value = median(
    interleave([ours, plain], rounds).map(([a, b]) => a - b),
  );
  report([{ work, against, value, unit: "ms", target }]);
}

const importing = (name: string, specifier: string) =>
  running("run", "--no-config", write(`${name}.ts`, `import "${specifier}";`));
write("empty.ts", "");
const bare = importing("bare", "./empty.ts");
added(
  "importing the release build",
  "an empty module",
  2,
  importing("release", `${ROOT}release.ts`),
  bare,
  101,
);
added(
  "importing the debug build",
  "an empty module",
  15,
  importing("debug", `${ROOT}debug.ts`),
  bare,
  101,
);
added(
  "importing `node:assert`",
  "an empty module",
  undefined,
  importing("node", "node:assert"),
  bare,
  51,
);

write(
  "deno.json",
  JSON.stringify({ imports: { "@falsework/assert": `${ROOT}mod.ts` } }),
);
const names = Array.from({ length: 199 }, (_, i) => `m${i}.ts`);
for (const name of names) {
  write(
    name,
    `import { assert } from "@falsework/assert";\nassert(import.meta.url);\n`,
  );
}
write("main.ts", names.map((name) => `import "./${name}";\n`).join(""));
const cli = ["run", "-A", "--no-config", fileURLToPath(`${ROOT}cli.ts`)];
running(...cli, "init")();
added(
  "`falsework run` of 200 files",
  "`deno run`",
  150,
  running(...cli, "run", "main.ts"),
  running("run", "--import-map=import_map.debug.json", "main.ts"),
  21,
);
