// Runs every suite, each in a process of its own, and writes the tables and the
// chart of README.md beside it. Given the names of suites, it only prints theirs;
// with `--write` it also puts those tables into the page.

import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { chart } from "./support/chart.ts";
import type { Row } from "./support/measure.ts";
import { grid, list, misses } from "./support/tables.ts";

const PAGE = new URL("./README.md", import.meta.url);
const CHART = new URL("./chart.svg", import.meta.url);
/** The suites whose rows against other packages make up the chart. */
const CHARTED = ["checks", "equality", "stripper"];

interface Suite {
  table(rows: Row[]): string;
  /** The V8 flags of each run. */
  runs?: string[];
}

const SUITES: Record<string, Suite> = {
  builds: { table: grid, runs: ["", "--jitless"] },
  checks: { table: grid },
  inlined: { table: grid },
  equality: { table: grid },
  scaling: {
    table: list,
    runs: ["--expose-gc,--min-semi-space-size=256,--max-semi-space-size=256"],
  },
  stripper: { table: list },
  start_up: { table: list },
  register: { table: list },
  vite: { table: list },
  projects: { table: list },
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

const named = Deno.args.filter((word) => word !== "--write");
const unknown = named.find((name) => !Object.hasOwn(SUITES, name));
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
for (const name of named.length ? named : Object.keys(SUITES)) {
  const { table, runs = [""] } = SUITES[name];
  sections[name] = table(
    results[name] = runs.flatMap((flags) => run(name, flags)),
  );
  console.log("%s", `${name}\n\n${sections[name]}\n`);
  for (const line of misses(results[name])) console.log("%s", line);
}

if (!named.length || Deno.args.includes("--write")) {
  const page = Deno.readTextFileSync(PAGE).replace(
    /(?<=<!-- bench: (\w+) -->)[^]*?(?=<!-- end -->)/g,
    (old, name) => name in sections ? `\n\n${sections[name]}\n\n` : old,
  );
  Deno.writeTextFileSync(PAGE, page);
  const charted = CHARTED.filter((name) => name in results);
  if (charted.length === CHARTED.length) {
    const rows = charted.flatMap((name) => results[name]);
    Deno.writeTextFileSync(CHART, chart(rows.filter(({ isPeer }) => isPeer)));
  } else if (charted.length) {
    console.error(`The chart is as it was: it needs ${CHARTED.join(", ")}`);
  }
  new Deno.Command(Deno.execPath(), {
    args: ["fmt", fileURLToPath(PAGE), fileURLToPath(CHART)],
  }).outputSync();
}
