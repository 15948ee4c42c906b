import { ProgramRecord } from "../cache/record.ts";
import { Scratch } from "../cache/scratch.ts";
import { nameFor } from "../cache/stamps.ts";
import { Store } from "../cache/store.ts";
import { preloadSource } from "../hook/install.ts";
import { fileUrl, relativeTo } from "../maps/import_map.ts";
import { conditionFlags } from "../maps/npm.ts";
import { type BuildOptions, constantsOf, rewrites } from "../maps/options.ts";
import type { Invocation } from "./arguments.ts";
import { Child } from "./child.ts";
import { type Ready, ready } from "./ready.ts";
import { LATE_COMMAND, ownArguments } from "./self.ts";
import { spell } from "./words.ts";

/** Writes the files that put Deno into a build, and gives its flags. */
function layFiles(
  { map, table, entry }: Ready,
  build: BuildOptions,
  pathOf: (name: string) => string,
  write: (name: string, content: string | Uint8Array) => void,
): string[] {
  // Coverage leaves out a file that is named like a test.
  const [mapPath, tablePath, hookPath] = [
    "map.json",
    "table.txt",
    "hook.test.mjs",
  ].map(pathOf);
  const [tableUrl, hookUrl] = [tablePath, hookPath].map(fileUrl);
  // Our `--conditions` would hide those of the environment.
  const inherited =
    Deno.env.get("DENO_CONDITIONS")?.split(",").map((name) =>
      `--conditions=${name.trim()}`
    ) ?? [];
  const flags = [
    `--import-map=${mapPath}`,
    `--preload=${hookUrl}`,
    ...conditionFlags(build),
    ...inherited,
  ];
  // An entry such as `"/": "./"` would send our own files elsewhere.
  const imports = { ...map.imports, [tableUrl]: tableUrl, [hookUrl]: hookUrl };
  const setup = {
    mode: build.mode,
    rewrites: rewrites(build),
    constants: constantsOf(build),
    cwd: Deno.cwd(),
    late: [...ownArguments(), LATE_COMMAND, JSON.stringify(build)],
    flags,
  };
  write(
    "map.json",
    JSON.stringify(
      relativeTo(mapPath.replace(/[^/\\]*$/, ""), { ...map, imports }),
    ),
  );
  write("table.txt", table);
  write("hook.test.mjs", preloadSource(setup, tableUrl, entry));
  return flags;
}

/** What a run lacks by its flags, and the build that it gets. */
function limited(
  build: BuildOptions,
  { command, has }: Invocation,
): [BuildOptions, ...string[]] {
  const lack = build.mode === "debug" ? "explained" : "stripped";
  const isCovered = has("--coverage") ||
    (command === "run" || command === "test") &&
      Deno.env.get("DENO_COVERAGE_DIR");
  if (!rewrites(build)) return [build];
  if (isCovered) {
    const checks = build.mode === "debug"
      ? "checks are on, but not explained"
      : "checks are off, but not stripped";
    return [
      { ...build, strips: false, explains: false },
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
  const { command, denoFlags, scriptArgs, has } = call,
    [build, ...notes] = limited(given, call);
  const watches = has("--watch") || has("--hmr"),
    id = ProgramRecord.idOf(build);
  for (const note of notes) console.error("%s", `falsework: ${note}`);
  using scratch = new Scratch(id);
  const store = new Store(scratch.root), laid = new Map<string, unknown>();

  function lay(program: Ready): string[] {
    for (const line of program.warnings) console.error("%s", line);
    let flags;
    if (program.hasScripts && !watches && !store.hasSpilled) {
      // A child process can outlive this one, and with it the temporary folder.
      const stem = id + nameFor(JSON.stringify(program.inputs));
      flags = layFiles(
        program,
        build,
        (name) => store.pathOf(`${stem}.${name}`),
        (name, content) => store.write(`${stem}.${name}`, content),
      );
      store.tidy();
    }
    if (!flags || store.hasSpilled) {
      flags = layFiles(
        program,
        build,
        (name) => `${scratch.root}/${name}`,
        (name, content) => {
          // Deno watches these too, so one that is as it was is left alone.
          if (laid.get(name) === content) return;
          laid.set(name, content);
          if (typeof content === "string") {
            Deno.writeTextFileSync(`${scratch.root}/${name}`, content);
          } else Deno.writeFileSync(`${scratch.root}/${name}`, content);
        },
      );
    }
    if (watches) {
      flags = [...flags, `--watch-exclude=${scratch.root}/table.txt`];
    }
    const separator =
      scriptArgs.length && (command === "test" || command === "bench")
        ? ["--"]
        : [];
    return [
      command,
      ...flags,
      ...denoFlags.map(spell),
      ...build.entries,
      ...separator,
      ...scriptArgs,
    ];
  }
  const prepare = () => ready(build, store);
  return watches
    ? (await import("./watch.ts")).watch(child, prepare, lay, has("--hmr"))
    : (await child.run(lay(await prepare())))!;
}

/** `falsework run`, `serve`, `test` and `bench`. It gives the exit code. */
export async function launch(call: Invocation): Promise<number> {
  const child = new Child();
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
