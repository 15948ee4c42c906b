// Runs every suite, each in a process of its own, and writes the tables and the
// chart of docs/performance.md. Given the names of suites, it only prints theirs.

import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { chart } from "./support/chart.ts";
import type { Row } from "./support/measure.ts";
import { grid, list } from "./support/tables.ts";

const PAGE = new URL("../docs/performance.md", import.meta.url);
const CHART = new URL("../docs/performance.svg", import.meta.url);

interface Suite {
  table(rows: Row[]): string;
  /** The V8 flags of each run. */
  runs?: string[];
}

const SUITES: Record<string, Suite> = {
  builds: { table: grid, runs: ["", "--jitless"] },
  checks: { table: grid },
  equality: { table: grid },
  scaling: {
    table: list,
    runs: ["--expose-gc,--min-semi-space-size=256,--max-semi-space-size=256"],
  },
  stripper: { table: list },
  start_up: { table: list },
  bundle: { table: list },
};

function run(name: string, flags: string): Row[] {
  const file = fileURLToPath(import.meta.resolve(`./suites/${name}.ts`));
  const { success, stdout } = new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "-Aq",
      ...flags ? [`--v8-flags=${flags}`, file, flags] : [file],
    ],
    stderr: "inherit",
  }).outputSync();
  if (!success) throw new Error(`The suite ${name} failed`);
  return new TextDecoder().decode(stdout).trim().split("\n").map((line) =>
    JSON.parse(line)
  );
}

const unknown = Deno.args.find((name) => !(name in SUITES));
if (unknown) {
  console.error(
    `There is no suite "${unknown}". Use any of: ${
      Object.keys(SUITES).join(", ")
    }`,
  );
  Deno.exit(2);
}

const results: Record<string, Row[]> = {};
const sections: Record<string, string> = {
  machine:
    `Measured with Deno ${Deno.version.deno} on ${cpus().length} cores of ${
      cpus()[0].model.trim()
    }, under ${Deno.build.os}.`,
};
for (const name of Deno.args.length ? Deno.args : Object.keys(SUITES)) {
  const { table, runs = [""] } = SUITES[name];
  sections[name] = table(
    results[name] = runs.flatMap((flags) => run(name, flags)),
  );
  console.log("%s", `${name}\n\n${sections[name]}\n`);
}

if (!Deno.args.length) {
  const page = Deno.readTextFileSync(PAGE).replace(
    /(?<=<!-- bench: (\w+) -->)[^]*?(?=<!-- end -->)/g,
    (_, name) => `\n\n${sections[name]}\n\n`,
  );
  Deno.writeTextFileSync(PAGE, page);
  Deno.writeTextFileSync(
    CHART,
    chart(
      [...results.checks, ...results.equality, ...results.stripper].filter((
        { isPeer },
      ) => isPeer),
    ),
  );
  new Deno.Command(Deno.execPath(), {
    args: ["fmt", fileURLToPath(PAGE), fileURLToPath(CHART)],
  }).outputSync();
}
