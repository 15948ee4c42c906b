// The run time as a few files, since each file that is loaded costs start-up time.

import { fileURLToPath } from "node:url";
import { type Plugin, rolldown } from "npm:rolldown@^1.5.1";
import config from "../../deno.json" with { type: "json" };
import { ENTRY_MARK } from "../../tools/project/mark.ts";
import { filesIn, read, ROOT } from "../generate/declarations.ts";
import { chooserFiles } from "./by_variable.ts";
import { type Form, FORMS, RUN_TIME } from "./entries.ts";

const SWITCHES = { "mod": "#mode", "log": "#log" };
const ERROR = "src/report/error.ts";
/** The modules that keep a file of their own, for users to import or for the tools to replace. */
const APART = [
  ...RUN_TIME.map(([, path]) => path.slice(2)),
  ...filesIn("src/log/levels/"),
  "src/build/constants.ts",
  "src/explained_call.ts",
  "src/log/on.ts",
  "src/log/verbose.ts",
].filter((path) => !(path.slice(0, -3) in SWITCHES));
/** The modules that a release loads without the checks. */
const FOR_RELEASE = ["src/platform.ts", ERROR];
/** What stays out of the file that all entries share. Code that acts on loading must, or no bundler could drop it. */
const NOT_SHARED = /^src\/(debug_tier|log\/|build\/|fluent\/rule\.ts)/;

const folder = fileURLToPath(ROOT);
const pathOf = (id: string): string =>
  id.slice(folder.length).replaceAll("\\", "/");

/** Whichever form is loaded first supplies the error class to both. */
const oneErrorClass: Plugin = {
  name: "one-error-class",
  transform: {
    filter: { id: /report[/\\]error\.ts$/ },
    handler(source) {
      const code = source.replace(
        /^export (class AssertionError [^]*?^\})/m,
        (_, declaration) =>
          `export const AssertionError = /* @__PURE__ */ ((value) => {
            const key = Symbol.for("falsework.error@${config.version}");
            if (!(key in globalThis)) Reflect.defineProperty(globalThis, key, { value });
            return globalThis[key] ?? value;
          })(${declaration});`,
      );
      if (code === source) throw new Error(`${ERROR} has no error class`);
      return code;
    },
  },
};

/** A switch is a mark and one line, which a plugin rewrites. */
function switchOf(name: string, alias: string, form: Form): string {
  if (!read(`${name}.ts`).includes(`export * from "${alias}"`)) {
    throw new Error(`${name}.ts no longer passes on ${alias}`);
  }
  return `${ENTRY_MARK}\n${
    form.format === "cjs"
      ? `module.exports = require("${alias}")`
      : `export * from "${alias}"`
  };\n`;
}

async function bundled(form: Form): Promise<[string, string][]> {
  const apart = [...APART, ...FOR_RELEASE];
  await using bundle = await rolldown({
    cwd: folder,
    input: Object.fromEntries(apart.map((path) => [path.slice(0, -3), path])),
    platform: "neutral",
    tsconfig: false,
    // Those marks are for the user's bundler.
    treeshake: { annotations: false },
    preserveEntrySignatures: "allow-extension",
    optimization: { inlineConst: false },
    experimental: { attachDebugInfo: "none" },
    plugins: [oneErrorClass, {
      name: "switch",
      resolveId: {
        filter: { id: /^\.\/mod\.ts$/ },
        handler: () => ({ id: `./mod${form.code}`, external: true }),
      },
    }],
    makeAbsoluteExternalsRelative: false,
    onLog(_level, { code, message }) {
      if (code !== "PLUGIN_TIMINGS") throw new Error(message);
    },
  });
  const { output } = await bundle.generate({
    format: form.format,
    strict: form.format === "cjs",
    esModule: true,
    entryFileNames: `[name]${form.code}`,
    chunkFileNames: `src/[name]${form.code}`,
    minify: false,
    minifyInternalExports: false,
    comments: { jsdoc: false },
    codeSplitting: {
      includeDependenciesRecursively: false,
      groups: [{
        name: "checks",
        test: (id) =>
          id.startsWith(folder) && !apart.includes(pathOf(id)) &&
          !NOT_SHARED.test(pathOf(id)),
      }],
    },
  });
  return [
    ...output.flatMap((file): [string, string][] =>
      file.type === "chunk" ? [[file.fileName, file.code]] : []
    ),
    ...Object.entries(SWITCHES).map((
      [name, alias],
    ): [string, string] => [name + form.code, switchOf(name, alias, form)]),
  ];
}

/** The JavaScript of the run time in every form, by path. */
export async function runTimeFiles(): Promise<[string, string][]> {
  const files = (await Promise.all(FORMS.map(bundled))).flat();
  return [...files, ...chooserFiles(new Map(files))];
}
