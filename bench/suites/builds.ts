// The three builds against no checks. With `--jitless`, in the interpreter.

import { strip } from "../../transform.ts";
import { loop, type LoopName, sourceOf } from "../support/loop.ts";
import { ratios, report } from "../support/measure.ts";

const WORK: Record<string, LoopName> = Deno.args.includes("--jitless")
  ? { "two cheap checks, `--jitless`": "cheapChecks" }
  : {
    "two cheap checks": "cheapChecks",
    "a template message": "templateMessage",
    "a costly argument": "costlyArgument",
  };

for (const [work, name] of Object.entries(WORK)) {
  const source = sourceOf(name);
  const builds = {
    debug: await loop(source),
    release: await loop(source, "release"),
    stripped: await loop(strip(source, { filename: "loops.ts" }).code),
  };
  const plain = await loop(sourceOf("unchecked"));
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
