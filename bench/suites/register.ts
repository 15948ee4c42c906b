// A warm start under `register`, against one whose checks are on but not explained.

import { join } from "node:path";
import { ratios, report } from "../support/measure.ts";
import { installPackage, node24 } from "../support/node.ts";
import { SCRATCH, spawning, write } from "../support/scratch.ts";

const MODULES = 300;
const ROUNDS = 31;
const NAME = "@falsework/assert";

installPackage();
const node = node24();

const names = Array.from({ length: MODULES }, (_, i) => {
  write(
    `module${i}.js`,
    `import { assert, assertLess, requires } from "${NAME}";
${i ? `import { total as parent } from "./module${i - 1 >> 1}.js";` : ""}

export function total(items, limit) {
  requires(items.length > 0, "no items in %d", ${i});
  let sum = 0;
  for (const item of items) sum += item;
  assertLess(sum, limit);
  assert(sum >= items[0] && Number.isInteger(sum));
  return sum;
}

${i ? "parent" : "total"}([1, 2, ${i}], 1000);
`,
  );
  return `import "./module${i}.js";`;
});
const main = write("main.js", names.join("\n"));

// A cache of its own, so that the user's is left as it was.
Deno.env.set("DENO_DIR", join(SCRATCH, "cache"));
const [value] = ratios(
  spawning(node, "--import", `${NAME}/register`, main),
  [spawning(node, "--conditions=debug", main)],
  ROUNDS,
);
report([{
  work: `a warm start of ${MODULES} modules, on Node 24`,
  against: "`--conditions=debug`",
  value,
  unit: "x",
  target: 1.5,
}]);
