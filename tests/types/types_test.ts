import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  DEBUG_MAP,
  deno,
  RELEASE_MAP,
  ROOT,
  succeeds,
} from "../support/process.ts";

const { exports } = JSON.parse(readFileSync(join(ROOT, "deno.json"), "utf8"));
const STRICTEST = "--config=tests/types/strictest.json";
const CALLBACKS = "tests/types/callbacks.ts";

for (
  const [build, map] of Object.entries({
    debug: DEBUG_MAP,
    release: RELEASE_MAP,
  })
) {
  Deno.test(`checks narrow, and wrong steps do not compile, in ${build}`, async () => {
    await succeeds(
      deno([
        "check",
        map,
        "tests/types/narrowing.ts",
        "tests/types/expectations.ts",
        CALLBACKS,
      ]),
    );
  });

  Deno.test(`the strictest compiler options accept the package, and it narrows under them, in ${build}`, async () => {
    // The maps change only the run time, so one of them is enough for the tools.
    const entries = build === "release" ? Object.values(exports) : ["log.ts"];
    await succeeds(
      deno([
        "check",
        STRICTEST,
        map,
        ...entries,
        CALLBACKS,
        "tests/types/collections.ts",
      ]),
    );
  });
}
