// Whether a Node project's test runner has the checks on. Configs are read as
// text, since a linter must not run them.

import { dirname, join, relative, resolve } from "node:path";
import { tryReadText } from "../project/files.ts";
import { manifestIn } from "../project/config.ts";
import { foldersAbove } from "../project/folders.ts";
import type { Advice } from "./diagnostics.ts";

/** What is known of one test runner. */
export interface Runner {
  /** The module that its tests may import. */
  module: string;
  /** Its package, which is also its field in `package.json`. */
  name?: string;
  /** How a script starts it. */
  command: RegExp;
  /** Its configs without their extensions. It reads the first that a folder has. */
  configs: string[];
  /** The text that turns the checks on. */
  setUp: RegExp;
  /** How to set it up. */
  step: string;
  runsOnDeno?: boolean;
}

const REGISTER = /@falsework\/assert\/register\b/;
const CONDITION =
  /(?:conditions|-C)\b["'\s=:[]+(?:falsework-debug|debug|development)\b/i;

const NODE: Runner = {
  module: "node:test",
  command: /\s--test\b/,
  configs: ["node.config"],
  setUp: REGISTER,
  step: "run the tests with `--import @falsework/assert/register`",
  runsOnDeno: true,
};

const RUNNERS: Runner[] = [{
  module: "vitest",
  name: "vitest",
  command: /\bvitest\b/,
  configs: ["vitest.workspace", "vitest.config", "vite.config"],
  setUp: /@falsework\/assert\/vite\b/,
  step: "add the plugin `@falsework/assert/vite` to Vitest's config",
}, {
  module: "@jest/globals",
  name: "jest",
  command: /\bjest\b/,
  configs: ["jest.config"],
  setUp: /@falsework\/assert\/jest\b|\bpreset["'\s=:]+@falsework\/assert\b/,
  step: 'set `preset: "@falsework/assert"` in Jest\'s config',
}, {
  module: "mocha",
  name: "mocha",
  command: /\bmocha\b/,
  configs: [".mocharc"],
  setUp: REGISTER,
  step: "run Mocha with `--import @falsework/assert/register`",
}, {
  module: "bun:test",
  command: /\bbun\b.*(?<!\brun) test\b/,
  configs: ["bunfig"],
  setUp: REGISTER,
  step: "run `bun test` with `--preload @falsework/assert/register`",
}, NODE];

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
/** The files that these runners find by themselves, from the package's folder. */
const TEST_PATH =
  /(^|\/)(__tests__|test)\/|(^|[/_.-])(test|spec)\.\w+$|(^|\/)test-[^/]+$/;
const COMMENT = /^\s*(?:(?:\/\/|#).*|\/\*[^]*?\*\/)|\s\/\/\s.*/gm;
/** A relative path, or a word with the extension of a script. */
const FILE_NAME =
  /(?<![\w@/.-])(?:\.\.?\/[\w./-]+|[\w./-]+\.[cm]?[jt]s(?:on)?\b)/g;
/** A script names a config, which extends a shared one. */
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
    // Its scripts are for other jobs too.
    .filter((file) => !file.endsWith("package.json"));
  return [
    text,
    ...files.flatMap((file) =>
      withNamedFiles(tryReadText(file) ?? "", dirname(file), depth - 1)
    ),
  ];
}

/** All that a folder says about how a runner starts; nothing if it does not use that runner. */
function settingsIn(folder: string, runner: Runner): string[] {
  const manifest = manifestIn(folder) ?? {};
  const scripts = Object.entries(manifest.scripts ?? {}).filter(
    ([name, script]) => {
      const started = RUNNERS.filter(({ command }) =>
        command.test(`${script}`)
      );
      // Any other way to run tests, such as AVA or `tsx a.test.ts`, is set up as Node is.
      return started.length
        ? started.includes(runner)
        : runner === NODE && /\btests?\b/.test(name);
    },
  ).map(([, script]) => `${script}`);
  const { name = "" } = runner;
  const field = (manifest as Record<string, unknown>)[name];
  const isInstalled = manifest.dependencies?.[name] ||
    manifest.devDependencies?.[name];
  const config = runner.configs.map((name) => fileAt(join(folder, name))).find(
    Boolean,
  );
  const texts = [
    ...scripts,
    field && JSON.stringify(field),
    config && tryReadText(config),
  ].filter((text) => typeof text === "string");
  // Vite's config alone is no sign of Vitest.
  const isUsed = isInstalled || scripts.length || field ||
    config && !/vite\.config\.\w+$/.test(config);
  return isUsed ? [...texts, tryReadText(join(folder, ".npmrc")) ?? ""] : [];
}

function isSetUpIn(folder: string, runner: Runner): boolean {
  return settingsIn(folder, runner)
    .flatMap((text) => withNamedFiles(text, folder))
    .some((text) => runner.setUp.test(text) || CONDITION.test(text));
}

/** The runners whose modules are among these. */
export function runnersImported(specifiers: string[]): Runner[] {
  return RUNNERS.filter(({ module }) => specifiers.includes(module));
}

/** Whether a `package.json` is above a file. */
export function isInPackage(filename: string): boolean {
  return foldersAbove(filename).some(manifestIn);
}

/** What to tell the author of a file that imports these runners; nothing if it is no test, or if its checks are on. */
export function nodeAdvice(
  filename: string,
  imported: Runner[],
): Advice | undefined {
  const folders = foldersAbove(filename);
  const path = relative(folders.find(manifestIn) ?? folders[0]!, filename);
  if (!imported.length && !TEST_PATH.test(path.replaceAll("\\", "/"))) {
    return undefined;
  }
  // A test that uses globals belongs to a runner of the nearest folder that has any.
  const runners = imported.length ? imported : folders
    .map((folder) =>
      RUNNERS.filter((runner) => settingsIn(folder, runner).length)
    )
    .find((used) => used.length) ?? [NODE];
  if (
    runners.some((runner) =>
      folders.some((folder) => isSetUpIn(folder, runner))
    )
  ) return undefined;
  return {
    message:
      "This test uses debug checks, and its runner is not set up to turn them on, so they may never fail",
    hint: `Import them from \`@falsework/assert/always\`, or ${
      runners[0]!.step
    }.`,
  };
}
