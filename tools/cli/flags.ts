// Every command and flag. Parsing, `--help` and the manual's tables all read this.

/** The commands, each with what follows its flags and what it does. */
export const COMMANDS = {
  init: ["", "write both import maps, and add tasks to deno.json"],
  map: ["", "write one import map, or check the stored ones"],
  run: ["ENTRY [ARGS]", "run a program on Deno; debug by default"],
  serve: ["ENTRY [ARGS]", "run a server on Deno; debug by default"],
  test: ["[PATHS]", "run tests on Deno; debug by default"],
  bench: ["[PATHS]", "run benchmarks on Deno; stripped by default"],
  compile: [
    "ENTRY [ARGS]",
    "type-check and make a binary; stripped by default",
  ],
  bundle: ["ENTRIES", "make a bundle; stripped by default"],
  audit: ["[PATHS] -- COMMAND", "run a command, and account for every check"],
  strip: ["PATHS", "write stripped sources"],
  verify: ["FILES", "fail if a binary or bundle holds debug checks"],
  status: [
    "[ENTRY]",
    "show whether checks are on: by runner and bundler on Node, by copy on Deno",
  ],
} as const;

export type Command = keyof typeof COMMANDS;

/** One flag. */
export interface Flag {
  /** Its long name, then any other spellings. */
  names: string[];
  commands: Command[];
  /**
   * `required`: the next argument, whatever it is. `optional`: the next, unless
   * it is a flag. `list`: all up to a flag. Any other flag has a value only after `=`.
   */
  value?: "required" | "optional" | "list" | undefined;
  /** The placeholder for the value in `--help`, such as `FILE`. */
  shown?: string | undefined;
  /** Its line of help. A flag without one is passed on to Deno. */
  help?: string;
  /** Whether it chooses the build, so that `init` repeats it in the tasks. */
  isRepeatedInTasks?: boolean;
  /** Whether it changes the module graph, so that ours is made with it too. */
  shapesGraph?: boolean;
  /** Whether its value is a path. */
  isPath?: boolean;
  /** Whether `deno check` must have it to see the same program. */
  shapesTypes?: boolean;
}

const ALL = Object.keys(COMMANDS) as Command[];
const RUNS: Command[] = ["run", "serve", "test", "bench"];
const EXECUTES: Command[] = [...RUNS, "compile"];
/** The commands that wrap the Deno command of the same name. */
export const DENO_COMMANDS: Command[] = [...EXECUTES, "bundle"];
const PLANS: Command[] = [...DENO_COMMANDS, "init", "map", "status"];
const BUILDS: Command[] = [...PLANS, "strip"];

function ours(
  spelling: string,
  commands: Command[],
  help: string,
  more?: Partial<Flag>,
): Flag {
  const words = spelling.split(" ");
  const shown = words.at(-1)![0] === "-" ? undefined : words.pop();
  return {
    names: words,
    commands,
    help,
    shown,
    value: shown ? "required" : undefined,
    ...more,
  };
}

const BUILD = { isRepeatedInTasks: true };

/** The flags that this tool reads. */
export const OUR_FLAGS: Flag[] = [
  ours("--debug", PLANS, "the debug build"),
  ours("--release", BUILDS, "the release build"),
  ours("--both", ["test"], "the debug build, then the stripped one"),
  ours(
    "--audit",
    ["run", "serve", "test"],
    "account for every check, as `falsework audit` does",
  ),
  ours(
    "--strict",
    ["audit"],
    "also fail on doubtful checks, and on those that could have an effect and never ran",
  ),
  ours(
    "--json FILE",
    ["audit"],
    "write every call, with its class and its count of runs",
  ),
  ours("--tags A,B", BUILDS, "set build tags", BUILD),
  ours(
    "--log LEVEL",
    BUILDS,
    "the lowest log level: trace to panic, or off",
    BUILD,
  ),
  ours("--channels A,B", BUILDS, "switch log channels on", BUILD),
  ours(
    "--target TRIPLE",
    BUILDS,
    "build for this platform; compile takes several",
    BUILD,
  ),
  ours(
    "--also A,B",
    ALL,
    "count these modules' assertions as debug checks too",
    BUILD,
  ),
  ours("--no-strip", PLANS, "in a release build, leave the calls in", BUILD),
  ours(
    "--no-explain",
    PLANS,
    "in a debug build, add no source text or values to failures",
    BUILD,
  ),
  ours(
    "--default BUILD",
    ["init"],
    "what plain deno and editors get: debug or release",
  ),
  ours(
    "--output --out -o PATH",
    ["map", "compile", "bundle", "strip"],
    "where to write",
  ),
  ours("--check", ["map"], "fail if a stored map is stale"),
  ours("--json", ["status"], "print JSON"),
  ours("--help -h", ALL, "show the command's flags"),
];

/** Rows for Deno's flags that differ only in name. Spellings of one flag are joined by `/`, as in `--config/-c`. */
function denos(
  commands: Command[],
  names: string,
  more?: Partial<Flag>,
): Flag[] {
  return names.trim().split(/\s+/).map((name) => ({
    names: name.split("/"),
    commands,
    ...more,
  }));
}

const VALUE = { value: "required" } as const, PATH = { ...VALUE, isPath: true };
const GRAPH = { shapesGraph: true, shapesTypes: true },
  TYPES = { shapesTypes: true };

/** Deno's flags. One that is missing here is passed on, and taken to have no value. */
const DENO_FLAGS: Flag[] = [
  ...denos(PLANS, "--import-map/--importmap", PATH),
  ...denos(PLANS, "--config/-c", { ...PATH, ...TYPES }),
  ...denos(PLANS, "--no-config", TYPES),
  ...denos(PLANS, "--cert", { ...PATH, ...GRAPH }),
  ...denos(PLANS, "--lock", { ...PATH, ...GRAPH, value: "optional" }),
  ...denos(PLANS, "--env-file/--env", { ...GRAPH, isPath: true }),
  ...denos(
    PLANS,
    "--min-dep-age/--minimum-dependency-age --node-modules-linker/--linker",
    { ...VALUE, ...GRAPH },
  ),
  ...denos(
    PLANS,
    `--allow-import/-I --deny-import --frozen-lockfile/--frozen --no-lock --no-npm --no-remote
    --node-modules-dir --reload/-r --unsafely-ignore-certificate-errors --vendor --unstable-detect-cjs
    --unstable-raw-imports --unstable-sloppy-imports/--sloppy-imports`,
    GRAPH,
  ),
  ...denos([...EXECUTES, "init", "map", "status"], "--cached-only", GRAPH),
  ...denos(DENO_COMMANDS, "--log-level/-L", { ...VALUE, ...TYPES }),
  ...denos(DENO_COMMANDS, "--quiet/-q", TYPES),
  ...denos(DENO_COMMANDS, "--check --no-check --watch"),
  ...denos(EXECUTES, "--preload/--import --require", PATH),
  ...denos(EXECUTES, "--conditions", { ...VALUE, ...TYPES }),
  ...denos(EXECUTES, "--ext --inspect-publish-uid --location --seed", VALUE),
  ...denos(
    EXECUTES,
    `--allow-all/-A --permission-set/-P --no-prompt --allow-env/-E --allow-ffi --allow-net/-N
    --allow-read/-R --allow-run --allow-sys/-S --allow-write/-W --deny-env --deny-ffi --deny-net
    --deny-read --deny-run --deny-sys --deny-write --ignore-env --ignore-read --inspect --inspect-brk
    --inspect-wait --no-clear-screen --v8-flags --watch-exclude`,
  ),
  ...denos(["run", "serve", "test", "bundle"], "--allow-scripts"),
  ...denos(["run", "serve", "compile"], "--no-code-cache"),
  ...denos(["run", "serve"], "--hmr/--watch-hmr/--unstable-hmr --tunnel/-t"),
  ...denos(
    ["run", "serve"],
    "--cpu-prof-dir --cpu-prof-interval --cpu-prof-name",
    VALUE,
  ),
  ...denos(["run", "test"], "--coverage"),
  ...denos(["run"], "--use-env-proxy"),
  ...denos(["serve"], "--host --port", VALUE),
  ...denos(["serve"], "--open"),
  ...denos(["serve", "test"], "--parallel"),
  ...denos(["test", "bench"], "--filter", VALUE),
  ...denos(["test", "bench"], "--ignore --no-run --permit-no-files"),
  ...denos(
    ["test"],
    "--coverage-threshold --junit-path --related --repeats --reporter --retry --shard",
    VALUE,
  ),
  ...denos(
    ["test"],
    `--changed --clean --coverage-raw-data-only --doc --fail-fast --hide-stacktraces --sanitize-ops
    --sanitize-resources --shuffle --update-snapshots/-u`,
  ),
  ...denos(["bench"], "--json"),
  ...denos(["compile"], "--exclude --icon --include", PATH),
  ...denos(["compile"], "--app-name --engine", VALUE),
  ...denos(
    ["compile"],
    "--bundle --exclude-unused-npm --no-terminal --self-extracting",
  ),
  ...denos(["compile", "bundle"], "--minify"),
  ...denos(["bundle"], "--format --outdir --packages --platform", VALUE),
  ...denos(["bundle"], "--sourcemap", { value: "optional" }),
  ...denos(["bundle"], "--external", { value: "list" }),
  ...denos(
    ["bundle"],
    "--code-splitting --declaration --inline-imports --keep-names",
  ),
];

/** The flag that a command knows by this spelling. */
export function flagOf(command: Command, spelling: string): Flag | undefined {
  const spelled = [...OUR_FLAGS, ...DENO_FLAGS].filter(({ names }) =>
    names.includes(spelling)
  );
  const known = spelled.find(({ commands }) => commands.includes(command));
  if (known || !spelling.startsWith("--unstable-")) return known;
  // Deno adds and drops these with each release.
  return DENO_COMMANDS.includes(command)
    ? { names: [spelling], commands: DENO_COMMANDS, ...TYPES }
    : undefined;
}
