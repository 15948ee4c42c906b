import { ProgramRecord } from "../cache/record.ts";
import { Scratch } from "../cache/scratch.ts";
import { Store } from "../cache/store.ts";
import {
  type BuildOptions,
  rewrites,
  transformName,
} from "../project/build_options.ts";
import type { Invocation } from "../cli/arguments.ts";
import { Child } from "./child.ts";
import { load } from "../cli/load.ts";
import { type Done, ready } from "./warm_start.ts";
import { type Launch, startFiles, TABLE } from "../cli/start.ts";
import { spell } from "../cli/command_line.ts";

/** What a run lacks by its flags, and the build that it gets. */
function limited(
  build: BuildOptions,
  { command, has }: Invocation,
): [BuildOptions, ...string[]] {
  const lack = transformName(build);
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
  return [
    build,
    ...has("--hmr")
      ? [
        `an edit to a module with checks restarts the program, since a hot swap would not be ${lack}. ${flag} allows it`,
      ]
      : [],
    ...has("--doc")
      ? [
        `the examples of --doc are not ${lack}; the modules that they import are`,
      ]
      : [],
  ];
}

/** Runs Deno in one build, passing on streams and signals. */
async function runIn(
  given: BuildOptions,
  call: Invocation,
  child: Child,
): Promise<number> {
  const [build, ...notes] = limited({
    ...given,
    pauses: call.has("--inspect-brk"),
  }, call);
  for (const note of notes) console.error("%s", `falsework: ${note}`);
  const { command, denoFlags, scriptArgs, has } = call,
    watches = has("--watch") || has("--hmr");
  using scratch = new Scratch(ProgramRecord.idOf(build));
  const prefix = `${scratch.root}/`;
  const prepare = (done: Done) =>
    ready(build, new Store(scratch.root), prefix + TABLE, {
      load: () => load("prepare"),
      done(launch) {
        for (const line of launch.warnings) console.error("%s", line);
        return done(launch);
      },
    });

  function start(launch: Launch): Promise<number> {
    const { flags, entries, texts } = startFiles(launch, build, prefix);
    for (const [name, text] of Object.entries(texts)) {
      Deno.writeTextFileSync(prefix + name, text);
    }
    return child.run([
      command,
      ...flags,
      ...watches ? [`--watch-exclude=${prefix}${TABLE}`] : [],
      ...denoFlags.map(spell).map((flag) =>
        flag.replace(/^--inspect-brk/, "--inspect-wait")
      ),
      ...entries,
      ...scriptArgs.length && (command === "test" || command === "bench")
        ? ["--"]
        : [],
      ...scriptArgs,
    ]);
  }
  if (watches) {
    return await (await load("watch")).watch({
      child,
      prepare,
      start,
      table: prefix + TABLE,
      swapsHot: has("--hmr"),
    });
  }
  let ended: Promise<number>;
  await prepare((launch) => void (ended = start(launch)));
  return await ended!;
}

/** `falsework run`, `serve`, `test` and `bench`. It gives the exit code. */
export async function launch(call: Invocation): Promise<number> {
  const child = new Child();
  if (call.build.audits) {
    const { audited } = await load("audit");
    return audited(call, child, (build) => runIn(build, call, child));
  }
  if (!call.has("--both")) return runIn(call.build, call, child);
  let failure = 0;
  for (const mode of ["debug", "release"] as const) {
    console.error(`falsework: the ${mode} build`);
    const code = await runIn({ ...call.build, mode }, call, child);
    // Ended by a signal.
    if (code > 128) return code;
    failure ||= code;
  }
  return failure;
}
