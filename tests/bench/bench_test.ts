import { deepEqual, equal, match, ok } from "../support/assert.ts";
import { readdirSync } from "node:fs";
import {
  DEBUG_MAP,
  deno,
  RELEASE_MAP,
  ROOT,
  ROOT_URL,
  runSource,
  succeeds,
} from "../support/process.ts";

const BUILDS = [
  ["the debug map", DEBUG_MAP, /Checks are on/],
  ["the release map", RELEASE_MAP, /Checks are off/],
];
const FILES = readdirSync(`${ROOT}bench`).filter((name) =>
  name.endsWith("_bench.ts")
).map((name) => `${ROOT_URL}bench/${name}`);

// Deno spends half a second on each bench, so this stand-in runs each one once.
const ONCE = `
const benches = [];
Deno.bench = (name, options, work) => {
  work();
  benches.push({ name, ...options });
};
for (const file of ${JSON.stringify(FILES)}) await import(file);
console.log(JSON.stringify(benches));`;

for (const [build, map, banner] of BUILDS) {
  Deno.test(`deno bench finds and runs a bench under ${build}, with no permission`, async () => {
    const { out, err } = await succeeds(
      deno([
        "bench",
        "--no-check",
        "--json",
        "--filter=a costly argument",
        map,
      ]),
    );
    const [{ name, results }] = JSON.parse(out).benches;
    equal(name, "a costly argument");
    ok(results[0].ok.avg > 0);
    match(out + err, banner);
  });
}

Deno.test("both maps have the same benches, and each group has one baseline", async () => {
  const [debug, release] = await Promise.all(
    [DEBUG_MAP, RELEASE_MAP].map(async (map) =>
      JSON.parse(
        (await succeeds(runSource(ONCE, [map, `--allow-read=${ROOT}`]))).out,
      )
    ),
  );
  deepEqual(debug, release);
  const groups = Map.groupBy(debug, ({ group }) => group);
  ok(groups.size > 1);
  for (const [group, benches] of groups) {
    equal(benches.filter(({ baseline }) => baseline).length, 1, group);
    ok(benches.length > 1, group);
  }
});
