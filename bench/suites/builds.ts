// The three builds against no checks. With `--jitless`, in the interpreter.

import { strip } from "../../transform.ts";
import { loop, loopSource } from "../support/loop.ts";
import { ratios, report } from "../support/measure.ts";

const HEAD = `import { assert, assertLess } from "@falsework/assert";`;
const CHEAP = "assert(i >= 0); assertLess(i, items.length);";
const WORK = Deno.args.includes("--jitless")
  ? { "two cheap checks, `--jitless`": CHEAP }
  : {
    "two cheap checks": CHEAP,
    "a template message": "assert(i >= 0, `index ${i} of ${items.length}`);",
    "a costly argument":
      "assert(items.slice(i, i + 32).every((item) => item >= 0));",
  };

for (const [work, check] of Object.entries(WORK)) {
  const source = loopSource(HEAD, check);
  const builds = {
    debug: await loop(source),
    release: await loop(source, "release"),
    stripped: await loop(strip(source).code),
  };
  const plain = await loop(loopSource("", ""));
  for (const [build, ours] of Object.entries(builds)) {
    const [value] = ratios(ours, [plain], build === "stripped" ? 401 : 51);
    report([{
      work,
      against: build,
      value,
      unit: "x",
      target: build === "stripped" ? 1.02 : undefined,
    }]);
  }
}
