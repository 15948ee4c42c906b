// What an import adds to a whole process, with warm caches: from the sources,
// which JSR publishes, and from the npm build.

import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { interleave, median, report } from "../support/measure.ts";
import { ROOT, running, SCRATCH, spawning, write } from "../support/scratch.ts";

// A few milliseconds are looked for in a process whose time varies by more.
const ROUNDS = 101;
const NAME = "@falsework/assert";

running(
  "run",
  "-Aq",
  fileURLToPath(`${ROOT}scripts/npm/main.ts`),
  join(SCRATCH, "node_modules", NAME),
)();
write("package.json", JSON.stringify({ dependencies: { [NAME]: "*" } }));
write("empty.mjs", "");

let count = 0;
const importing = (specifier: string) =>
  write(`importing${count++}.mjs`, `import "${specifier}";`);
const onDeno = (specifier: string) =>
  running("run", "--no-lock", importing(specifier));
const onNode = (specifier: string) => spawning("node", importing(specifier));

/** The milliseconds that each import takes more than that of an empty module. */
function added(
  start: (specifier: string) => () => void,
  specifiers: string[],
): number[] {
  const times = interleave(
    ["./empty.mjs", ...specifiers].map(start),
    ROUNDS,
    0,
  );
  return specifiers.map((_, i) =>
    median(times.map((round) => round[i + 1] - round[0]))
  );
}

const [denoAssert, release, sources, npmOnDeno] = added(onDeno, [
  "node:assert",
  `${ROOT}release.ts`,
  `${ROOT}debug.ts`,
  `${NAME}/debug`,
]);
const [nodeAssert, npmOnNode] = added(onNode, ["node:assert", `${NAME}/debug`]);

if (Math.min(denoAssert, nodeAssert) <= 0) {
  throw new Error("Cannot measure start-up: the machine's noise hides it");
}

const time = { against: "an empty module", unit: "ms" } as const;
const ratio = { against: "`node:assert`", unit: "x" } as const;
report([
  {
    ...ratio,
    work: "the debug build's sources, on Deno",
    value: sources / denoAssert,
    target: 1,
  },
  {
    ...ratio,
    work: "the debug build from npm, on Deno",
    value: npmOnDeno / denoAssert,
    target: 0.5,
  },
  {
    ...ratio,
    work: "the debug build from npm, on Node",
    value: npmOnNode / nodeAssert,
  },
  {
    ...time,
    work: "the release build's sources, on Deno",
    value: release,
    target: 2,
  },
  { ...time, work: "`node:assert`, on Deno", value: denoAssert },
  { ...time, work: "`node:assert`, on Node", value: nodeAssert },
]);
