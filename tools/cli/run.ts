// `falsework run`, `serve`, `test` and `bench`.

import {
  type BuildOptions,
  rewrites,
  spellFlags,
  transformName,
} from "../project/build_options.ts";
import { Misuse } from "../project/problem.ts";
import type { Child } from "../run/child.ts";
import { launch } from "../run/launch.ts";
import type { Invocation } from "./arguments.ts";

/** The build, adjusted for Deno's flags such as `--coverage`, and a note on each limit that they impose. */
function allowedBuild(
  build: BuildOptions,
  { command, has }: Invocation,
): [BuildOptions, ...string[]] {
  const transformWord = transformName(build);
  const isCovered = has("--coverage") ||
    (command === "run" || command === "test") &&
      Deno.env.get("DENO_COVERAGE_DIR");
  if (!rewrites(build)) return [build];
  if (isCovered) {
    const checks = build.mode === "debug"
      ? "checks are on, but not explained"
      : "checks are off, but not stripped";
    return [
      { ...build, strips: false, explains: false, audits: false },
      `coverage counts in the sources as they are written, so ${checks}`,
    ];
  }
  const flag = build.mode === "debug" ? "--no-explain" : "--no-strip";
  const notes = [];
  if (has("--hmr")) {
    notes.push(
      `an edit to a module with checks restarts the program, since a hot swap would not be ${transformWord}. ${flag} allows it`,
    );
  }
  if (has("--doc")) {
    notes.push(
      `the examples of --doc are not ${transformWord}; the modules that they import are`,
    );
  }
  return [build, ...notes];
}

/** Whether a variable can be read and set without a prompt for permission. */
function mayUse(variable: string): boolean {
  const { state } = Deno.permissions.querySync({ name: "env", variable });
  return state === "granted";
}

/** A debug build that writes to the folder of an audit. */
function audited(
  build: BuildOptions,
  { folder, also }: { folder: string; also: string[] },
  { has }: Invocation,
): BuildOptions {
  const mayAudit = has("--allow-all") || has("--permission-set") ||
    has("--allow-sys") && has("--allow-write");
  if (!mayAudit) {
    const parent = folder.replace(/[/\\][^/\\]*$/, "");
    throw new Misuse(
      `the audit needs --allow-sys to ask V8, and --allow-write=${parent} to gather its findings`,
    );
  }
  also = [...new Set([...build.also, ...also])];
  return { ...build, audits: true, findings: folder, also };
}

/** Runs a command, and gives the exit code unless this process becomes Deno. */
export async function run(call: Invocation): Promise<number> {
  const { has, scriptArgs } = call, watches = has("--watch") || has("--hmr");
  const auditing = mayUse("FALSEWORK_AUDIT") && Deno.env.get("FALSEWORK_AUDIT");
  let audit = JSON.parse(auditing || "null");
  async function runIn(given: BuildOptions, child?: Child): Promise<number> {
    if (audit && given.mode === "debug") given = audited(given, audit, call);
    const [build, ...notes] = allowedBuild({
      ...given,
      pauses: has("--inspect-brk"),
    }, call);
    for (const note of notes) console.error("%s", `falsework: ${note}`);
    // Tells the programs that this one starts on Node or Bun which build to load.
    if (mayUse("FALSEWORK_BUILD")) Deno.env.set("FALSEWORK_BUILD", build.mode);
    const run = { build, denoFlags: spellFlags(call.denoFlags), scriptArgs };
    return watches
      ? (await import("../run/watch.ts")).watch(run, child!, has("--hmr"))
      : launch(run, child);
  }
  if (!watches && !has("--audit") && !has("--both")) return runIn(call.build);

  // `--watch`, `--audit` and `--both` have work left after Deno starts, so Deno runs as a child.
  await using child = new (await import("../run/child.ts")).Child();
  if (has("--audit")) {
    const { entries, also } = call.build;
    const { Audit } = await import("./audit.ts");
    const own = new Audit(call, [], call.command === "test" ? [] : entries);
    audit = { folder: own.folder, also };
    // For the programs that this one starts on Node.
    Deno.env.set("FALSEWORK_AUDIT", JSON.stringify(audit));
    child.beforeExit = () => own.finish(1, "was interrupted");
    try {
      return own.finish(await runIn(call.build, child));
    } finally {
      own.discard();
    }
  }
  if (!has("--both")) return await runIn(call.build, child);
  let failure = 0;
  for (const mode of ["debug", "release"] as const) {
    console.error(`falsework: the ${mode} build`);
    const code = await runIn({ ...call.build, mode }, child);
    // Above 128 means a signal: `deno test` itself exits with 130 on Ctrl-C.
    if (code > 128) return code;
    failure ||= code;
  }
  return failure;
}
