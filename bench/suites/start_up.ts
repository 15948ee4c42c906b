// What a whole process takes more, with a warm cache.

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
