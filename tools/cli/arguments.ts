import { LEVELS } from "../../src/log/level.ts";
import type { BuildOptions } from "../maps/options.ts";
import { Misuse } from "../problem.ts";

const COMMANDS = [
  "init",
  "map",
  "run",
  "test",
  "bench",
  "compile",
  "strip",
  "verify",
  "status",
];
const PLATFORMS: Record<string, string | undefined> = {
  "unknown-linux-gnu": "linux",
  "apple-darwin": "darwin",
  "pc-windows-msvc": "windows",
};
/** Deno's flags whose value can be the next argument, which is then no script. */
const TAKES_VALUE =
  /^(-L|--(app-name|cert|conditions|coverage-threshold|engine|ext|filter|icon|inspect-publish-uid|junit-path|location|lock|log-level|min-dep-age|minimum-dependency-age|node-modules-linker|preload|related|repeats|reporter|require|retry|seed|shard))$/;
/** The flags of `deno compile`. After the entry, any other is the program's. */
const COMPILE_FLAG =
  /^(-[AEILNPRSWqr]+|--(allow|deny|ignore|unstable|inspect|watch|exclude|node-modules)(-[\w-]+)?|--no-(check|clear-screen|code-cache|config|lock|npm|prompt|remote|terminal)|--(app-name|bundle|cached-only|cert|check|conditions|engine|env-file|ext|frozen(-lockfile)?|icon|include|location|lock|log-level|min-dep-age|minify|permission-set|preload|quiet|reload|require|seed|self-extracting|unsafely-ignore-certificate-errors|v8-flags|vendor))$/;
/** Under these, Deno reads the files again or counts offsets in them, so they cannot be swapped. */
const NEEDS_SOURCES = /^--(watch|hmr|coverage)/;
/** Deno's flags that change the module graph, so the map is made with them too. */
const SHAPES_GRAPH =
  /^(-I|--(allow-import|cert|lock|min-dep-age|minimum-dependency-age|no-lock|no-npm|no-remote|node-modules-dir|vendor|frozen))(=|$)/;

/** A command line, read. */
export interface Invocation {
  command: string;
  build: BuildOptions;
  /** The build flags as written, but for the mode. */
  buildFlags: string[];
  /** What goes to Deno, in order. */
  rest: string[];
  /** For `compile`: each `--target`, and the arguments that the binary starts with. */
  targets: string[];
  scriptArgs: string[];
  output?: string;
  both?: boolean;
  check?: boolean;
  json?: boolean;
  help?: boolean;
}

function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, i) => i);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(
        Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])),
      );
    }
    row = next;
  }
  return row[b.length];
}

function oneOf(what: string, value: string, known: string[]): string {
  if (known.includes(value)) return value;
  const [nearest] = known.toSorted((a, b) =>
    distance(value, a) - distance(value, b)
  );
  const hint = distance(value, nearest) <= 2
    ? `Did you mean "${nearest}"?`
    : `Use one of: ${known.join(", ")}.`;
  throw new Misuse(`unknown ${what} "${value}". ${hint}`);
}

function names(flag: string, list: string): string[] {
  const items = list.split(",").map((item) => item.trim()).filter(Boolean);
  const bad = items.find((item) =>
    flag === "--tags"
      ? !/^[\w-]+$/.test(item) || /^(debug|release)$/.test(item)
      : /['"]/.test(item)
  );
  if (bad) throw new Misuse(`${flag} cannot take "${bad}"`);
  return items;
}

/** The OS and architecture of a target triple. */
export function platformOf(target: string): string[] {
  const triples = ["x86_64", "aarch64"].flatMap((arch) =>
    Object.keys(PLATFORMS).map((rest) => `${arch}-${rest}`)
  );
  const [arch, ...rest] = oneOf("target", target, triples).split("-");
  return [PLATFORMS[rest.join("-")]!, arch];
}

/** Parts our flags from Deno's and the script's. */
export function readArguments([name, ...queue]: string[]): Invocation {
  const command = oneOf("command", name, COMMANDS);
  const launches = /^(run|test|bench|compile)$/.test(command);
  const compiles = command === "compile";
  const build: BuildOptions = {
    mode: /^(bench|compile|strip)$/.test(command) ? "release" : "debug",
    strips: true,
    explains: true,
    also: [],
    tags: [],
    channels: [],
    entries: [],
    denoFlags: [],
  };
  const call: Invocation = {
    command,
    build,
    buildFlags: [],
    rest: [],
    targets: [],
    scriptArgs: [],
  };
  let chosenMode: string | undefined;

  for (let argument; (argument = queue.shift()) !== undefined;) {
    const [, flag = argument, inline] = /^(--?[^=]+)=(.*)$/s.exec(argument) ??
      [];
    const value = (): string => {
      const given = inline ?? queue.shift();
      if (given === undefined || given.startsWith("--")) {
        throw new Misuse(`${flag} needs a value`);
      }
      return given;
    };
    const buildValue = (): string => {
      const given = value();
      call.buildFlags.push(`${flag}=${given}`);
      return given;
    };
    if (command === "strip" && /^--(debug|no-strip)$/.test(flag)) {
      throw new Misuse(`strip has no flag ${flag}`);
    } else if (
      /^--(debug|release)$/.test(flag) ||
      flag === "--both" && command === "test"
    ) {
      if ((chosenMode ??= flag) !== flag) {
        throw new Misuse(`give ${chosenMode} or ${flag}, not both`);
      }
      call.both = flag === "--both";
      build.mode = flag === "--release" ? "release" : "debug";
    } else if (flag === "--also") build.also.push(...names(flag, buildValue()));
    else if (flag === "--no-strip" || flag === "--no-explain") {
      build[flag === "--no-strip" ? "strips" : "explains"] = false;
      call.buildFlags.push(flag);
    } else if (flag === "--tags") build.tags.push(...names(flag, buildValue()));
    else if (flag === "--channels") {
      build.channels.push(...names(flag, buildValue()));
    } else if (flag === "--log") {
      build.log = oneOf("log level", buildValue(), [...LEVELS, "off"]);
    } else if (flag === "--target") {
      const target = buildValue();
      build.platform = platformOf(target);
      if (!call.targets.includes(target)) call.targets.push(target);
    } else if (flag === "--import-map") build.importMap = value();
    else if (flag === "-h" || flag === "--help") call.help = true;
    else if (flag === "-c" || flag === "--config") {
      call.rest.push(`--config=${build.config = value()}`);
    } else if (
      /^(map|compile|strip)$/.test(command) &&
      /^(-o|--out|--output)$/.test(flag)
    ) {
      call.output = value();
    } else if (command === "map" && flag === "--check") call.check = true;
    else if (command === "status" && flag === "--json") call.json = true;
    else if (flag === "--" && compiles) {
      call.scriptArgs.push(...queue.splice(0));
    } else if (flag === "--") call.rest.push(flag, ...queue.splice(0));
    else if (
      /^-./.test(flag) &&
      (!compiles || !build.entries.length || COMPILE_FLAG.test(flag))
    ) {
      const whole =
        TAKES_VALUE.test(flag) || compiles && /^--(in|ex)clude$/.test(flag)
          ? `${flag}=${value()}`
          : argument;
      if (flag === "--no-config") build.config = false;
      else if (SHAPES_GRAPH.test(whole)) build.denoFlags.push(whole);
      else if (!launches) throw new Misuse(`${command} has no flag ${flag}`);
      else if (/^(-A|--allow-all)$/.test(flag)) {
        build.denoFlags.push("--allow-import");
      }
      if (NEEDS_SOURCES.test(flag)) build.strips = build.explains = false;
      call.rest.push(whole);
    } else if (compiles) {
      (build.entries.length ? call.scriptArgs : build.entries).push(argument);
    } else {
      if (command === "init" || command === "map") {
        throw new Misuse(`${command} takes no argument, but got "${argument}"`);
      }
      build.entries.push(argument);
      call.rest.push(argument, ...command === "run" ? queue.splice(0) : []);
    }
  }
  if (
    !/^(init|map|test|bench)$/.test(command) && !build.entries.length &&
    !call.help
  ) {
    throw new Misuse(`${command} needs the file of a program`);
  }
  return call;
}
