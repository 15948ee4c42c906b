// Copies of the release build and of the silent log that become the debug ones where `FALSEWORK_BUILD=debug`.
//
// No export condition tells every loader from every bundler, so a bundler may be given these too. It drops the choice,
// which is a pure call whose result nothing uses. Neither it nor a file tracer can see which file the choice loads.

import { posix } from "node:path";
import { COMMONJS, ESM } from "./entries.ts";

/** A module of the release build, the one that takes its place in debug, and the copy that chooses, without endings. */
export interface Choice {
  release: string;
  debug: string;
  chooser: string;
}

export const MODE: Choice = {
  release: "release",
  debug: "debug",
  chooser: "by_variable",
};
export const LOG: Choice = {
  release: "src/log/levels/off",
  debug: "src/log/levels/debug",
  chooser: "src/log/levels/by_variable",
};

/** The ending of an ES module for Jest's jsdom. Metro resolves as that does, and cannot compile `import.meta`. */
export const PORTABLE_ENDING = `.portable${ESM.code}`;
/** Lends its `require` to such a module. */
const LENDER = `module${COMMONJS.code}`;
/** Jest loads a module to make its mock, and gives it mocks of what it requires. */
const REFUSE_AUTOMOCK =
  `\tif (load("./${LENDER}").require._isMockFunction) throw new Error('falsework: automock would switch the checks off. Add "@falsework" to unmockedModulePathPatterns in this Jest project.');\n`;

/**
 * The debug build is loaded as CommonJS, since `require` refuses an ES module that an `import` is still loading. The
 * result is declared, since Bun drops a bare pure call even when it runs a file.
 */
function choosing(
  { debug }: Choice,
  require: string,
  take: string,
  guard = "",
): string {
  return `
function chooseBuild(parent) {
\t// Deno would ask for a permission, and its \`require\` does not take the condition "deno".
\tif (globalThis.Deno) return;
\tconst wanted = globalThis.process?.env?.FALSEWORK_BUILD;
\tif (!wanted || wanted === "release" || wanted === "stripped") return;
\tif (wanted !== "debug") throw new Error(\`falsework: FALSEWORK_BUILD is "\${wanted}", but must be "debug", "release" or empty, or "stripped" for a test run\`);
\tfunction load(path) {
\t\ttry {
\t\t\treturn ${require}(path);
\t\t} catch (cause) {
\t\t\tthrow new Error("falsework: FALSEWORK_BUILD is debug, but this copy cannot load its debug build. Install the whole package, or set FALSEWORK_BUILD=release for this program.", { cause });
\t\t}
\t}
${guard}\tconst chosen = load("./${posix.basename(debug)}${COMMONJS.code}");
\t${take};
}
`;
}

const calling = (parent: string): string =>
  `const choice = /* @__PURE__ */ chooseBuild(${parent});\n`;

/** An ES module whose own exports can be assigned to, and the statement that does so. */
function assignable(code: string): [code: string, take: string] {
  const targets: string[] = [];
  for (const item of /^export \{ (.*) \};$/m.exec(code)![1].split(", ")) {
    const [local, exported = local] = item.split(" as ");
    const declaration = new RegExp(`^(function|const) ${local}\\b`, "m");
    // What is imported is the same in both builds.
    if (!declaration.test(code)) continue;
    code = code.replace(declaration, (text) => text.replace("const", "let"));
    targets.push(local === exported ? local : `${exported}: ${local}`);
  }
  return [code, `({ ${targets.join(", ")} } = chosen)`];
}

/** The choosers in every form, by path, given the built run time. */
export function chooserFiles(built: Map<string, string>): [string, string][] {
  return [MODE, LOG].flatMap((choice): [string, string][] => {
    const { release, chooser } = choice;
    const [code, take] = assignable(built.get(release + ESM.code)!);
    const nodeRequire =
      'process.getBuiltinModule("node:module").createRequire(import.meta.url)';
    return [
      [
        chooser + ESM.code,
        code + choosing(choice, nodeRequire, take) + calling(""),
      ],
      [
        chooser + PORTABLE_ENDING,
        `import lender from "./${LENDER}";\n${code}` +
        choosing(choice, "parent.require", take) + calling("lender"),
      ],
      [
        posix.join(chooser, "..", LENDER),
        "exports.require = ((parent) => (path) => parent.require(path))(module);\n",
      ],
      [
        chooser + COMMONJS.code,
        built.get(release + COMMONJS.code) +
        choosing(
          choice,
          "parent.require",
          "Object.assign(parent.exports, chosen)",
          REFUSE_AUTOMOCK,
        ) + calling("module"),
      ],
    ];
  });
}
