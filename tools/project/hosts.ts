// Which test runners and bundlers a Node project has, and whether they are set up.
// Configs are read as text, since a linter must not run them.

import { dirname, join, resolve } from "node:path";
import { tryReadText } from "./files.ts";
import { manifestIn } from "./config.ts";
import { foldersUp } from "./folders.ts";

/** What is known of one test runner or bundler. */
export interface Host {
  title: string;
  /** For a test runner, the module that its tests may import. */
  module?: string;
  /** Its package, which is also its field in `package.json`. */
  name?: string;
  /** Matches a script of `package.json` that starts this host. */
  command: RegExp;
  /** The names of its config files, without extensions. The host reads the first that exists. */
  configs: string[];
  /** Matches the text, in a config or script, that sets falsework up for this host. */
  setUp: RegExp;
  /** The instruction that tells the user how to set falsework up. */
  step: string;
  runsOnDeno?: boolean;
}

const REGISTER = /@falsework\/assert\/register\b/;
const CONDITION =
  /(?:conditions|-C)\b["'\s=:[]+(?:falsework-debug|debug|development)\b/i;

/** Node's own runner, which also stands for any that is not listed. */
export const NODE: Host = {
  title: "Node",
  module: "node:test",
  command: /\s--test\b/,
  configs: ["node.config"],
  setUp: REGISTER,
  step: "run the tests with `--import @falsework/assert/register`",
  runsOnDeno: true,
};

/** The test runners. */
export const RUNNERS: Host[] = [{
  title: "Vitest",
  module: "vitest",
  name: "vitest",
  command: /\bvitest\b/,
  configs: ["vitest.workspace", "vitest.config", "vite.config"],
  setUp: /@falsework\/assert\/vite\b/,
  step: pluginStep("vite", "Vitest"),
}, {
  title: "Jest",
  module: "@jest/globals",
  name: "jest",
  command: /\bjest\b/,
  configs: ["jest.config"],
  setUp: /@falsework\/assert\/jest\b|\bpreset["'\s=:]+@falsework\/assert\b/,
  step:
    'set `preset: "@falsework/assert"` in Jest\'s config, or run it with `--preset @falsework/assert`',
}, {
  title: "Mocha",
  module: "mocha",
  name: "mocha",
  command: /\bmocha\b/,
  configs: [".mocharc"],
  setUp: REGISTER,
  step: "run Mocha with `--require @falsework/assert/register`",
}, {
  title: "Bun",
  module: "bun:test",
  command: /\bbun\b.*(?<!\brun) test\b/,
  configs: ["bunfig"],
  setUp: REGISTER,
  step: "run `bun test` with `--preload @falsework/assert/register`",
}, NODE];

function pluginStep(entry: string, title: string): string {
  return `add \`import falsework from "@falsework/assert/${entry}"\` and \`plugins: [falsework()]\` to ${title}'s config`;
}

/** A bundler whose package, command and config have one name. */
function bundler(
  title: string,
  name: string,
  entry = name,
  step = pluginStep(entry, title),
): Host {
  const command = new RegExp(`\\b${name}\\b`);
  const setUp = new RegExp(`@falsework/assert/(${entry}|loader)\\b`);
  return { title, name, command, configs: [`${name}.config`], setUp, step };
}

const BUNDLERS: Host[] = [
  bundler("Vite", "vite"),
  bundler("Rollup", "rollup"),
  bundler("Rolldown", "rolldown"),
  { ...bundler("esbuild", "esbuild"), configs: ["esbuild.config", "build"] },
  bundler("webpack", "webpack"),
  bundler("Rspack", "rspack"),
  bundler("tsup", "tsup", "esbuild"),
  bundler("tsdown", "tsdown", "rolldown"),
  bundler("Nuxt", "nuxt", "vite"),
  bundler(
    "Next.js",
    "next",
    "loader",
    "add a rule for `@falsework/assert/loader` to `turbopack.rules`",
  ),
  bundler(
    "Metro",
    "metro",
    "metro",
    "wrap its config in `withFalsework`, from `@falsework/assert/metro`",
  ),
];

const EXTENSIONS = [
  "",
  "js",
  "mjs",
  "cjs",
  "ts",
  "mts",
  "cts",
  "json",
  "jsonc",
  "yml",
  "yaml",
  "toml",
];
const COMMENT = /^\s*(?:(?:\/\/|#).*|\/\*[^]*?\*\/)|\s\/\/\s.*/gm;
/** A relative path, or a word with the extension of a script. */
const FILE_NAME =
  /(?<![\w@/.-])(?:\.\.?\/[\w./-]+|[\w./-]+\.[cm]?[jt]s(?:on)?\b)/g;
/** How many levels of file names to follow: a script names a config, which extends a shared one. */
const DEPTH = 2;

function fileAt(stem: string): string | undefined {
  return EXTENSIONS.map((end) => end ? `${stem}.${end}` : stem).find(
    tryReadText,
  );
}

/** A text without its comments, and the texts of the files that it names. */
function withNamedFiles(
  given: string,
  folder: string,
  depth = DEPTH,
): string[] {
  const text = given.replace(COMMENT, "");
  const names = depth ? text.match(FILE_NAME) ?? [] : [];
  const files = names.flatMap((name) => fileAt(resolve(folder, name)) ?? [])
    // The scripts in a package.json may belong to other hosts.
    .filter((file) => !file.endsWith("package.json"));
  return [
    text,
    ...files.flatMap((file) =>
      withNamedFiles(tryReadText(file) ?? "", dirname(file), depth - 1)
    ),
  ];
}

/** The scripts, `package.json` field, config and `.npmrc` of a host in a folder; none if the folder does not use the host. */
function settingsIn(folder: string, host: Host): string[] {
  const manifest = manifestIn(folder) ?? {};
  const scripts = Object.entries(manifest.scripts ?? {}).filter(
    ([name, script]) => {
      if (host.command.test(`${script}`)) return true;
      // Any other way to run tests, such as AVA or `tsx a.test.ts`, is set up as Node is.
      return host === NODE && /\btests?\b/.test(name) &&
        !/^(npm|pnpm|yarn) /.test(`${script}`) &&
        !RUNNERS.some(({ command }) => command.test(`${script}`));
    },
  ).map(([, script]) => `${script}`);
  const { name = "" } = host;
  const field = (manifest as Record<string, unknown>)[name];
  const isInstalled = manifest.dependencies?.[name] ||
    manifest.devDependencies?.[name];
  const config = host.configs.map((name) => fileAt(join(folder, name))).find(
    Boolean,
  );
  const texts = [
    ...scripts,
    field && JSON.stringify(field),
    config && tryReadText(config),
  ].filter((text) => typeof text === "string");
  // Vite's config alone is no sign of Vitest, nor is a build script one of esbuild.
  const isUsed = isInstalled || scripts.length || field ||
    config &&
      (host.name === "vite" || !/[/\\](vite\.config|build)\.\w+$/.test(config));
  return isUsed ? [...texts, tryReadText(join(folder, ".npmrc")) ?? ""] : [];
}

/** Whether a host is set up in a folder, or above it. */
export function isSetUp(host: Host, folder: string): boolean {
  return foldersUp(folder).some((at) =>
    settingsIn(at, host).flatMap((text) => withNamedFiles(text, at))
      .some((text) =>
        host.setUp.test(text) || host.module && CONDITION.test(text)
      )
  );
}

/** The hosts of the nearest folder that has any. */
export function hostsOf(
  folder: string,
  among: Host[] = [...RUNNERS, ...BUNDLERS],
): Host[] {
  for (const at of foldersUp(folder)) {
    const used = among.filter((host) => settingsIn(at, host).length);
    if (used.length) return used;
  }
  return [];
}
