import { mkdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { readPayload } from "../verify/payload.ts";
import type { Stage } from "../build/stage.ts";
import type { Stamped } from "../cache/stamps.ts";
import { writeWhole } from "../project/files.ts";
import { Problem } from "../project/problem.ts";
import type { Invocation } from "./arguments.ts";
import { platformOf } from "./choices.ts";
import { building, buildStaged } from "./staged.ts";
import { wroteLine } from "../build/summary.ts";

/** The name that Deno would give: the entry's, or its folder's if that says nothing. */
function inferName(entry: string): string {
  const [file, folder = "main"] =
    (/^\w\w+:/.test(entry) ? entry : join(Deno.cwd(), entry)).split(/[/\\:]/)
      .reverse();
  const stem = file!.replace(/\.\w+$/, "");
  return (/^(main|mod|index|cli)$/.test(stem) ? folder : stem).replace(
    /(?<=.)@.*/,
    "",
  );
}

function outputFor(
  { output = "./", targets, build }: Invocation,
  target: string | undefined,
): string {
  let path = /[/\\]$/.test(output)
    ? join(output, inferName(build.entries[0]!))
    : output;
  if (targets.length > 1) path = `${path.replace(/\.exe$/, "")}-${target}`;
  if ((target ?? Deno.build.os).includes("windows")) {
    path = path.replace(/(\.exe)?$/, ".exe");
  }
  const existing = statSync(path, { throwIfNoEntry: false });
  if (
    existing &&
    (!existing.isFile() ||
      existing.size > 0 && !readPayload(readFileSync(path)))
  ) {
    throw new Problem(
      `${path} exists and is not a compiled binary: move it away, or give another -o`,
    );
  }
  return path;
}

async function compileAll(call: Invocation): Promise<Stamped[]> {
  const { build, denoFlags, scriptArgs, targets } = call;
  const jobs = (targets.length ? targets : [undefined]).map((target) => ({
    target,
    path: outputFor(call, target),
  }));

  // Every target is built before any earlier output is replaced.
  const built = [];
  for (const { target, path } of jobs) {
    const output = (stage: Stage) => join(stage.root, "out", basename(path));
    const platform = target ? platformOf(target) : undefined;
    built.push({
      path,
      ...await buildStaged({ ...call, build: { ...build, platform } }, {
        checksTypes: !denoFlags.some(({ name, value }) =>
          name === "--no-check" && !value
        ),
        before: (
          stage,
        ) => [
          `--output=${output(stage)}`,
          ...target ? [`--target=${target}`] : [],
        ],
        after: (stage) => readFileSync(output(stage)),
      }),
    });
  }
  if (scriptArgs.length) {
    console.log(
      "%s",
      `The program starts with the arguments: ${scriptArgs.join(" ")}`,
    );
  }
  for (const { path, result, summary } of built) {
    mkdirSync(dirname(path), { recursive: true });
    writeWhole(path, result, 0o755);
    console.log(
      "%s",
      [...summary, wroteLine(path, build.mode, result)].join("\n"),
    );
  }
  return built.flatMap(({ inputs }) => inputs);
}

/** `falsework compile`. */
export function compile(call: Invocation): Promise<void> {
  return building(call, () => compileAll(call));
}
