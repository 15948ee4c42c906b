import { LEVELS } from "../../src/log/level.ts";
import {
  type BuildOptions,
  type Mode,
  spellFlags,
} from "../project/build_options.ts";
import { Misuse } from "../project/problem.ts";
import { oneOf, platformOf } from "./choices.ts";
import { type Command, COMMANDS } from "./flags.ts";
import { type Given, splitWords } from "./command_line.ts";

const RELEASE_BY_DEFAULT: Command[] = ["bench", "compile", "bundle", "strip"];
const NEEDS_NO_ENTRY: Command[] = [
  "init",
  "map",
  "test",
  "bench",
  "audit",
  "status",
];

/** A parsed command line. */
export interface Invocation {
  command: Command;
  build: BuildOptions;
  /** The flags that choose the build and its graph, as typed, except `--debug` and `--release`. */
  buildFlags: string[];
  /** The flags that go to Deno. */
  denoFlags: Given[];
  /** What goes to the program. */
  scriptArgs: string[];
  /** Each `--target`. */
  targets: string[];
  output?: string | undefined;
  /** The file of `audit --json`. */
  json?: string | undefined;
  /** The build of `init --default`. */
  preset?: Mode | undefined;
  /** Whether a flag was given, by its long name. */
  has(name: string): boolean;
}

function listOf(given: Given[], isBad: (item: string) => boolean): string[] {
  return given.flatMap(({ name, value }) => {
    const items = value!.split(",").map((item) => item.trim()).filter(Boolean);
    const bad = items.find(isBad);
    if (bad) throw new Misuse(`${name} cannot take "${bad}"`);
    return items;
  });
}

const isBadTag = (tag: string) =>
  !/^[\w-]+$/.test(tag) || tag === "debug" || tag === "release";
const hasQuote = (item: string) => /['"]/.test(item);

/** Parses a command line, and separates our flags from Deno's and from the script's arguments. */
export function readArguments([name, ...args]: string[]): Invocation {
  const command = oneOf("command", name!, Object.keys(COMMANDS) as Command[]);
  const { flags, entries, scriptArgs } = splitWords(command, args);
  const all = (...names: string[]) =>
    flags.filter(({ name }) => names.includes(name));
  const has = (name: string) => all(name).length > 0;
  const values = (...names: string[]) =>
    all(...names).flatMap(({ value }) => value ?? []);
  const last = (name: string) => values(name).at(-1);

  const [mode, other] = new Set(
    all("--debug", "--release", "--both").map(({ name }) => name),
  );
  if (other) throw new Misuse(`give ${mode} or ${other}, not both`);
  if (has("--both") && has("--watch")) {
    throw new Misuse("give --both or --watch, not both");
  }
  const unaudited = ["--release", "--both", "--coverage"].find(has);
  if (has("--audit") && unaudited) {
    throw new Misuse(`give --audit or ${unaudited}, not both`);
  }
  if (entries.length && (command === "init" || command === "map")) {
    throw new Misuse(`${command} takes no argument, but got "${entries[0]}"`);
  }
  if (!entries.length && !NEEDS_NO_ENTRY.includes(command) && !has("--help")) {
    throw new Misuse(`${command} needs the file of a program`);
  }
  const isRelease = mode
    ? mode === "--release"
    : RELEASE_BY_DEFAULT.includes(command);
  const log = last("--log"), preset = last("--default");
  const targets = [...new Set(values("--target"))];
  const graphFlags = flags.filter(({ flag }) => flag?.shapesGraph);

  return {
    command,
    build: {
      command,
      mode: isRelease ? "release" : "debug",
      strips: !has("--no-strip"),
      explains: !has("--no-explain"),
      audits: has("--audit") || undefined,
      also: listOf(all("--also"), hasQuote),
      tags: listOf(all("--tags"), isBadTag),
      channels: listOf(all("--channels"), hasQuote),
      log: log === undefined
        ? log
        : oneOf("log level", log, [...LEVELS, "off"]),
      platform: targets.map(platformOf).at(-1),
      entries,
      included: values("--preload", "--require", "--include"),
      ignored: values("--ignore", "--exclude").flatMap((list) =>
        list.split(",")
      ),
      mayLoadAnySource: has("--doc"),
      findsWorkers: has("--bundle") || undefined,
      config: has("--no-config") ? false : last("--config"),
      importMap: last("--import-map"),
      graphFlags: [...graphFlags, ...all("--allow-all", "--permission-set")],
    },
    buildFlags: spellFlags([
      ...flags.filter(({ flag }) => flag?.isRepeatedInTasks),
      ...graphFlags,
    ]),
    denoFlags: flags.filter(({ flag, name }) =>
      !flag?.help && name !== "--import-map"
    ),
    scriptArgs,
    targets,
    output: last("--output"),
    json: last("--json"),
    preset: preset === undefined
      ? preset
      : oneOf("build", preset, ["debug", "release"] as const),
    has,
  };
}
