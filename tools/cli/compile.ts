import { mkdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { compileBinary, type Job } from "../build/binary.ts";
import { readPayload } from "../build/payload.ts";
import { Stage } from "../build/stage.ts";
import { writeWhole } from "../files.ts";
import { Misuse, Problem } from "../problem.ts";
import { type Invocation, platformOf } from "./arguments.ts";
import { summaryOf } from "./summary.ts";

/** The name that Deno would give: the entry's, or its folder's if that says nothing. */
function inferName(entry: string): string {
  const [file, folder = "main"] =
    (/^\w\w+:/.test(entry) ? entry : join(Deno.cwd(), entry)).split(/[/\\:]/)
      .reverse();
  const stem = file.replace(/\.\w+$/, "");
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
    ? join(output, inferName(build.entries[0]))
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

function sizeOf({ length }: Uint8Array): string {
  return length < 1e6
    ? `${(length / 1e3).toFixed(1)} kB`
    : `${(length / 1e6).toFixed(1)} MB`;
}

/** `falsework compile`. */
export async function compile(call: Invocation): Promise<void> {
  const { build, rest: flags, scriptArgs, targets } = call;
  if (flags.some((flag) => flag.startsWith("--watch"))) {
    throw new Misuse("compile has no flag --watch");
  }
  const jobs = (targets.length ? targets : [undefined]).map((target) => ({
    target,
    path: outputFor(call, target),
  }));

  let stage: Stage | undefined, child: Deno.ChildProcess | undefined;
  for (const [signal, code] of [["SIGINT", 130], ["SIGTERM", 143]] as const) {
    if (signal === "SIGTERM" && Deno.build.os === "windows") continue;
    Deno.addSignalListener(signal, async () => {
      const running = child;
      child = undefined;
      running?.kill("SIGKILL");
      await running?.status;
      stage?.[Symbol.dispose]();
      console.error("falsework: interrupted; nothing was written");
      Deno.exit(code);
    });
  }
  const deno: Job["deno"] = async (args, failure, cwd) => {
    child = new Deno.Command(Deno.execPath(), {
      args,
      cwd,
      env: { RUST_BACKTRACE: "0" },
    }).spawn();
    const { success } = await child.status;
    // The signal's listener has taken over.
    if (!child) await new Promise(() => {});
    child = undefined;
    if (!success) throw new Problem(failure);
  };

  // Every target is built before any earlier output is replaced.
  const built = [];
  for (const { target, path } of jobs) {
    using _ = stage = new Stage();
    built.push({
      path,
      ...await compileBinary({
        build: { ...build, platform: target ? platformOf(target) : undefined },
        flags: [...flags, ...target ? [`--target=${target}`] : []],
        scriptArgs,
        name: basename(path),
        deno,
      }, stage),
    });
  }
  if (scriptArgs.length) {
    console.log(
      "%s",
      `The program starts with the arguments: ${scriptArgs.join(" ")}`,
    );
  }
  for (const { path, bytes, removed, warnings } of built) {
    mkdirSync(dirname(path), { recursive: true });
    writeWhole(path, bytes, 0o755);
    if (build.mode === "release" && build.strips) {
      console.log(
        "%s",
        summaryOf([...removed.values()].reduce((a, b) => a + b, 0), warnings),
      );
    }
    console.log("%s", `Wrote ${path} (${build.mode} build, ${sizeOf(bytes)})`);
  }
}
