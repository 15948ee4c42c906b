import { deepEqual, equal, match } from "../support/assert.ts";
import { basename } from "node:path";
import { withCompile, withRealBase } from "../support/needs.ts";
import {
  COMPILE_ENV,
  DEBUG_MAP,
  deno,
  fails,
  folder,
  RELEASE_MAP,
  ROOT_URL,
  run,
  succeeds,
  WINDOWS,
} from "../support/process.ts";

const CHECKING_CODE = [
  "class Comparison",
  "function explainFailure",
  "be at most",
];

withCompile.test("only the debug binary holds checking code", async (t) => {
  using temp = folder();
  for (const map of [DEBUG_MAP, RELEASE_MAP]) {
    const binary = temp.path(
      (map === DEBUG_MAP ? "debug" : "release") + (WINDOWS ? ".exe" : ""),
    );
    await succeeds(
      deno([
        "compile",
        "--no-lock",
        map,
        "-o",
        binary,
        "examples/lru_cache.ts",
      ], { env: COMPILE_ENV }),
    );
    const payload = new TextDecoder().decode(Deno.readFileSync(binary));
    match(payload, /class LruCache/);
    for (const code of CHECKING_CODE) {
      equal(
        payload.includes(code),
        map === DEBUG_MAP,
        code,
      );
    }
    await withRealBase.step(t, `${basename(binary)} runs`, async () => {
      if (map === DEBUG_MAP) {
        await fails(
          run(binary, ["--bug"]),
          /cache is overfull/,
        );
      } else await succeeds(run(binary, ["--bug"]));
    });
  }
});

Deno.test("the release build loads what throws in every build, and nothing else", async () => {
  const { modules } = JSON.parse(
    (await succeeds(deno(["info", "--json", RELEASE_MAP, "mod.ts"]))).out,
  );
  const loaded = new Set([`${ROOT_URL}mod.ts`]);
  for (const url of loaded) {
    const { dependencies = [] } = modules.find(({ specifier }) =>
      specifier === url
    );
    for (const { code } of dependencies) if (code) loaded.add(code.specifier);
  }
  deepEqual([...loaded].map((url) => url.slice(ROOT_URL.length)), [
    "mod.ts",
    "release.ts",
    "src/report/error.ts",
    "src/stripped.ts",
  ]);
});
