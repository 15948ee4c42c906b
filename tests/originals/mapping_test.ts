// Compiles and runs what docs/reference/coming_from.md prints.

import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { symlinkSync } from "node:fs";
import * as always from "../../always.ts";
import * as debug from "../../debug.ts";
import { LIBRARIES } from "../../scripts/generate/originals/libraries.ts";
import {
  DEBUG_MAP,
  deno,
  folder,
  RELEASE_MAP,
  ROOT_URL,
  succeeds,
} from "../support/process.ts";
import { project } from "../support/project.ts";
import * as fixtures from "./fixtures.ts";

const TABLES = LIBRARIES.flatMap(({ title, tables }) =>
  tables.map((table) => ({ title, ...table }))
);

function callsOf(wanted) {
  return TABLES.filter(({ tier }) => tier === wanted).flatMap((
    { title, stepsOf, calls },
  ) =>
    calls.map(([theirs, ours, passes, fails, failure = "thrown"]) => ({
      label: `${title} ${theirs} as ${ours}`,
      code: whole(ours, stepsOf),
      values: `[${passes}, ${fails}]`,
      failure,
    }))
  );
}

function whole(call, stepsOf) {
  if (!call.startsWith(".")) return call;
  return stepsOf === "rule"
    ? `rule.of<typeof v>()${call}.must(v)`
    : `assertThat(v)${call}`;
}

function importOf(names, path) {
  return `import { ${names.join(", ")} } from "${ROOT_URL}${path}";`;
}

function program(tier, module, path) {
  return [
    importOf(Object.keys(module), path),
    importOf(["rule"], "rule.ts"),
    importOf(["helper"], "report.ts"),
    importOf(Object.keys(fixtures), "tests/originals/fixtures.ts"),
    importOf(["trial"], "tests/originals/trial.ts"),
    ...callsOf(tier).map(({ label, code, values, failure }) => {
      const body = failure === "returned" ? code : `{ ${code}; }`;
      return `await trial(${
        JSON.stringify(label)
      }, ${values}, async (v) => ${body});`;
    }),
  ].join("\n");
}

Deno.test("each call compiles, passes and fails, and only ./always fails in release", async () => {
  using temp = folder({
    "debug.ts": program("debug", debug, "mod.ts"),
    "always.ts": program("always", always, "always.ts"),
    "main.ts":
      `await import("./debug.ts"); await import("./always.ts"); export {};`,
    [fixtures.file]: "",
  });
  symlinkSync(temp.path(fixtures.dir), temp.path(fixtures.link), "junction");

  async function expect(flags, debugFailure = undefined) {
    const { out } = await succeeds(
      deno(["run", "-Rq", "--no-config", ...flags, "main.ts"], {
        cwd: temp.dir,
      }),
    );
    const lines = (tier, forced) =>
      callsOf(tier).map(({ label, failure }) =>
        `${label}: passed, ${forced ?? failure}`
      );
    const expected = [...lines("debug", debugFailure), ...lines("always")];
    const printed = out.trimEnd().split("\n");
    strictEqual(
      printed.filter((line, i) => line !== expected[i]).join("\n"),
      "",
    );
    strictEqual(printed.length, expected.length);
  }
  await Promise.all([
    expect(["--check", DEBUG_MAP]),
    expect([RELEASE_MAP], "passed"),
  ]);
});

function moduleOf([, ours, prints]) {
  if (ours.startsWith("//")) return `${ours}\nconsole.log("${prints}");`;
  return `import { DEBUG } from "@falsework/assert";
    import * as log from "@falsework/assert/log";
    import { hasTag } from "@falsework/assert/tags";
    ${ours};`;
}

Deno.test("each log call and condition prints in a build that has it, and in no other", async () => {
  const exits = ([, ours]) => Number(ours.startsWith("log.fatal"));
  const switches = TABLES.flatMap((table) => table.switches ?? [])
    .toSorted((a, b) => exits(a) - exits(b));
  using app = project({
    ...Object.fromEntries(switches.map((row, i) => [`${i}.ts`, moduleOf(row)])),
    "main.ts": switches.map((_, i) =>
      `await import("./${i}.ts").catch((error) => console.log("caught", error.check));`
    ).join("\n"),
  });
  const [on, off] = await Promise.all([
    app.falsework(
      "run",
      "--tags=pro,eu",
      "--log=trace",
      "--channels=io",
      "main.ts",
    ),
    succeeds(app.falsework("run", "--release", "--tags=eu", "main.ts")),
  ]);
  for (const [, ours, prints] of switches) {
    ok(on.all.includes(`${prints}\n`), `${ours} did not print: ${on.all}`);
  }
  deepStrictEqual([on.out.match(/caught .*/g), on.code], [["caught panic"], 1]);
  strictEqual(off.all, "");
});
