// The `falsework` command against plain Deno, each on its own copy of a large
// project.

import { fileURLToPath } from "node:url";
import { ratioByTurns, report } from "../support/measure.ts";
import { Project } from "../support/project.ts";
import { ROOT } from "../support/scratch.ts";
import {
  EDITED,
  expectedOutput,
  moduleSource,
  pathOf,
  projectFiles,
} from "../workloads/project.ts";

const FALSEWORK = ["run", "-A", "--no-config", fileURLToPath(`${ROOT}cli.ts`)];
const SCRIPT = { "script.ts": `console.log("hello");\n` };

/** One side of the comparison. */
interface Contender {
  project: Project;
  run: string[];
  compile: string[];
  /** The newest in its files. It only grows, so no cache has seen an edit's text. */
  revision: number;
}

/** What is done before each run, untimed. */
type Change = (contender: Contender) => void;

function warm(): void {}

function edit(contender: Contender): void {
  contender.project.write({
    [pathOf(EDITED)]: moduleSource(EDITED, ++contender.revision),
  });
}

/** New text in every file also defeats the caches that Deno keeps in its databases. */
function cold(contender: Contender): void {
  contender.project.write(projectFiles(++contender.revision));
  contender.project.forget();
}

async function projectOf(
  name: string,
  files: Record<string, string>,
): Promise<Project> {
  const project = new Project(name);
  project.write({ ...files, ...SCRIPT });
  await project.time([...FALSEWORK, "init"]);
  return project;
}

const ours: Contender = {
  project: await projectOf("ours", projectFiles(0)),
  run: [...FALSEWORK, "run", "main.ts"],
  compile: [...FALSEWORK, "compile", "-o", "../app", "main.ts"],
  revision: 0,
};
const plain: Contender = {
  project: await projectOf("deno", projectFiles(0)),
  run: ["run", "--import-map=import_map.debug.json", "main.ts"],
  compile: [
    "compile",
    "--import-map=import_map.release.json",
    "-o",
    "../app",
    "main.ts",
  ],
  revision: 0,
};
const empty = await projectOf("empty", {});

function runs(
  measure: "time" | "memory",
  change: Change,
  rounds: number,
): Promise<number> {
  const once = (contender: Contender) => (): Promise<number> => {
    change(contender);
    const { project, run, revision } = contender;
    return project[measure](run, expectedOutput(revision));
  };
  return ratioByTurns(once(ours), once(plain), rounds);
}

function compiling({ project, compile }: Contender): () => Promise<number> {
  return () => project.time(compile);
}

function scriptIn(project: Project): () => Promise<number> {
  return () => project.time([...FALSEWORK, "run", "script.ts"], "hello\n");
}

function row(
  work: string,
  against: string,
  target: number,
  value: number,
): void {
  report([{ work, against, value, unit: "x", target }]);
}

const RUN = "`deno run`";
row("`falsework run`, warm", RUN, 1.8, await runs("time", warm, 11));
row("`falsework run`, after one edit", RUN, 2.5, await runs("time", edit, 7));
row("`falsework run`, cold", RUN, 3.2, await runs("time", cold, 3));
row(
  "`falsework compile`, repeated",
  "`deno compile`",
  2,
  await ratioByTurns(compiling(ours), compiling(plain), 5),
);
// Sampling takes time from the run, so memory has runs of its own.
if (Deno.build.os === "linux") {
  // A warm run prepares nothing, so its peak is that of the running program.
  row("peak memory, warm", RUN, 1.3, await runs("memory", warm, 3));
  row("peak memory, cold", RUN, 2, await runs("memory", cold, 1));
}
row(
  "`falsework run` of a one-line script",
  "the same in an empty project",
  1,
  await ratioByTurns(scriptIn(ours.project), scriptIn(empty), 31),
);
