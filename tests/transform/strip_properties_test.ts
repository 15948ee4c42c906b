// FALSEWORK_PROGRAMS=20000 runs more programs, and FALSEWORK_SEED other ones.

import { deepEqual, equal, ok } from "../support/assert.ts";
import { stop, transform } from "npm:esbuild@^0.28.2";
import { explain, strip } from "@falsework/assert/transform";
import * as debug from "../../debug.ts";
import { withProcesses } from "../support/needs.ts";
import { HEAD, programs, surroundings } from "./programs.ts";

const COUNT = Number(Deno.env.get("FALSEWORK_PROGRAMS") ?? 300);
const SEED = Number(Deno.env.get("FALSEWORK_SEED") ?? 2026);
const BATCH = 100;
const options = { filename: "a.ts" };

const sitesIn = (code) => code.split("@falsework-site:").length - 1;

/** What a module prints, and how its checks fail. It runs as sloppy CommonJS, where a new directive shows. */
async function outputs(source, minify = false) {
  const { code } = await transform(source, {
    loader: "ts",
    format: "cjs",
    target: "es2022",
    minify,
  });
  equal(sitesIn(code), sitesIn(source), "a check went with the types");
  const printed = [], given = surroundings(printed);
  new Function("module", "require", code)(
    {},
    (name) => name === "surroundings" ? given : debug,
  );
  for (const step of given.steps) await step();
  // In an explained condition, an engine's error may name a variable that holds the value.
  const failures = given.failures.map((text) =>
    text?.replace(/^TypeError: .*(?= is not )/, "TypeError:")
  );
  return { printed, failures };
}

/** Holds that all builds of some programs agree, and gives the number of calls removed. */
async function compare(bodies) {
  const source = HEAD + bodies.join("");
  const stripped = strip(source, options),
    explained = explain(source, options).code;
  const both = strip(explained, options);
  deepEqual([...stripped.warnings, ...both.warnings], []);
  ok(!/PLANTED/.test(stripped.code + both.code), "a check is left");
  equal(stripped.code.split("\n").length, source.split("\n").length);
  ok(
    strip(stripped.code, options).code === stripped.code,
    "a second stripping changes it",
  );
  const builds = {
    explained: outputs(explained),
    stripped: outputs(stripped.code),
    minified: outputs(stripped.code, true),
    "explained, then stripped": outputs(both.code),
  };
  const original = outputs(source);
  await Promise.allSettled([original, ...Object.values(builds)]);
  const { printed, failures } = await original;
  ok(failures.every(Boolean), "a check that should fail passes");
  for (const [name, output] of Object.entries(builds)) {
    deepEqual({ [name]: await output }, {
      [name]: {
        printed,
        failures: failures.map((text) =>
          name === "explained" ? text : undefined
        ),
      },
    });
  }
  return [stripped.removed, failures.length];
}

/** Fails with the shortest program of a batch that fails alone. */
async function blame(bodies, error) {
  for (const body of bodies.toSorted((a, b) => a.length - b.length)) {
    await compare([body]).catch((cause) => {
      throw new Error(`${cause.message}\n${body}`);
    });
  }
  throw error;
}

withProcesses.test("generated programs print the same, in the same order, in every build", async () => {
  const all = programs(SEED, COUNT);
  let removed = 0, failed = 0;
  try {
    for (let at = 0; at < COUNT; at += BATCH) {
      const bodies = all.slice(at, at + BATCH);
      const counts = await compare(bodies).catch((error) =>
        blame(bodies, error)
      );
      removed += counts[0];
      failed += counts[1];
    }
  } finally {
    await stop();
  }
  ok(removed > 4 * COUNT, `only ${removed} calls were planted`);
  ok(failed > COUNT / 20, `only ${failed} checks failed`);
});
