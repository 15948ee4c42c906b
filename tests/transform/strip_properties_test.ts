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
const options = { filename: "a.js" };

/** What each program of a module prints. It runs as sloppy CommonJS, where a new directive shows. */
async function outputs(source, minify = false) {
  const { code } = await transform(source, {
    format: "cjs",
    target: "es2022",
    minify,
  });
  const module = {}, all = [];
  new Function("module", "require", code)(module, () => debug);
  for (const program of module.exports.default) {
    const printed = [];
    await program(surroundings(printed));
    all.push(printed);
  }
  return all;
}

/** Holds that all builds of some programs agree, and gives the number of calls removed. */
async function compare(bodies) {
  const source = `${HEAD}export default [${
    bodies.map((body) =>
      `async function ({ print, o, sound, soon, gates }) {\n${body}}`
    )
  }]`;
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
  for (const [name, printed] of Object.entries(builds)) {
    deepEqual({ [name]: await printed }, { [name]: await original });
  }
  return stripped.removed;
}

/** Fails with the shortest program of a batch that fails alone. */
async function blame(bodies, error) {
  for (const body of bodies.toSorted((a, b) => a.length - b.length)) {
    await compare([body]).catch((cause) => {
      throw new Error(
        `${cause.message}\n${body}\n${strip(HEAD + body, options).code}`,
      );
    });
  }
  throw error;
}

withProcesses.test("generated programs print the same, in the same order, in every build", async () => {
  const all = programs(SEED, COUNT);
  let removed = 0;
  try {
    for (let at = 0; at < COUNT; at += BATCH) {
      const bodies = all.slice(at, at + BATCH);
      removed += await compare(bodies).catch((error) => blame(bodies, error));
    }
  } finally {
    await stop();
  }
  ok(removed > 4 * COUNT, `only ${removed} calls were planted`);
});
