import { readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { readPayload } from "../verify/payload.ts";
import {
  type Embedding,
  embedProgram,
  writeOutputs,
} from "../build/embedding.ts";
import type { Stamped } from "../cache/stamps.ts";
import { Problem } from "../project/problem.ts";
import type { Invocation } from "./arguments.ts";
import { platformOf } from "./choices.ts";
import { rebuilding } from "../run/rebuilding.ts";

/** The name that `deno compile` would choose: the entry's, or its folder's for `main`, `mod`, `index` and `cli`. */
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

async function compileAll(
  call: Invocation,
  deno: Embedding["deno"],
): Promise<Stamped[]> {
  const { build, denoFlags, scriptArgs, targets } = call;
  const jobs = (targets.length ? targets : [undefined]).map((target) => ({
    target,
    path: outputFor(call, target),
  }));

  // Every target is built before any earlier output is replaced.
  const built = [];
  for (const { target, path } of jobs) {
    built.push(
      await embedProgram({
        ...call,
        deno,
        build: { ...build, platform: target ? platformOf(target) : undefined },
        checksTypes: !denoFlags.some(({ name, value }) =>
          name === "--no-check" && !value
        ),
        folder: dirname(path),
        outputFlags: (out) => [
          `--output=${join(out, basename(path))}`,
          ...target ? [`--target=${target}`] : [],
        ],
      }),
    );
  }
  if (scriptArgs.length) {
    console.log(
      "%s",
      `The program starts with the arguments: ${scriptArgs.join(" ")}`,
    );
  }
  for (const { outputs, summary } of built) {
    console.log("%s", [...summary, ...writeOutputs(outputs, build)].join("\n"));
  }
  return built.flatMap(({ inputs }) => inputs);
}

/** `falsework compile`. */
export function compile(call: Invocation): Promise<void> {
  return rebuilding(call.has("--watch"), (deno) => compileAll(call, deno));
}
