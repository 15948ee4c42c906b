// The step of `falsework init` that lists the project's own assertions. In a Node project it is the only step.

import { dirname, join, relative } from "node:path";
import process from "node:process";
import { type Declared, exportsIn } from "../analysis/declared.ts";
import { importsIn } from "../analysis/imports.ts";
import { packagePath } from "../analysis/modules.ts";
import { isTestFile } from "../analysis/reliance.ts";
import { assertionOf, settingIn } from "../project/assertions.ts";
import { packageOf } from "../project/dependents.ts";
import { readText, shown } from "../project/files.ts";
import { editJson } from "../project/json.ts";
import { mayBeOutputOf, projectSources } from "../project/outputs.ts";
import { Problem } from "../project/problem.ts";
import { writeWhole } from "../project/whole_file.ts";
import { packagesUp } from "../project/workspace.ts";
import { parse } from "../transform/module.ts";
import { hostStatus } from "./node_status.ts";

/** The names of packages that hold only assertions, such as `tiny-invariant` and `@std/assert`. */
const PACKAGE = /(assert|invariant|outvariant)$|^(assert-(plus|never)|devlop)$/;
const DOCUMENTED = /@returns?\s*\{\s*asserts\b(?:(?!\*\/)[^])*\*\/\s*$/;

function isTypedAsserts(
  { id, node, start }: Declared,
  source: string,
): boolean {
  // For a `const`, the `asserts` type is on the variable or on the function that it holds.
  const type = Object(id).typeAnnotation?.typeAnnotation ?? node;
  return Object(type).returnType?.typeAnnotation.asserts ||
    DOCUMENTED.test(source.slice(Math.max(0, start - 2000), start));
}

/** The entries for the packages that a file imports, and for the assertions that it exports. */
function entriesOf(file: string, folder: string): string[] {
  const source = readText(file) ?? "";
  if (
    !/assert|variant|devlop/.test(source) ||
    isTestFile(relative(folder, file), source)
  ) return [];
  let program;
  try {
    program = parse(source, shown(file)).program;
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    console.error("%s", `warning: ${error.message}. It was not searched`);
    return [];
  }
  const packages = importsIn(program, source).flatMap(({ specifier = "" }) => {
    const name = packageOf(packagePath(specifier)) ?? "";
    if (!PACKAGE.test(name) || name.includes("falsework")) return [];
    return name === "assert" ? "node:assert" : name;
  });
  const path = `./${relative(folder, file).replaceAll("\\", "/")}`;
  const own = [...exportsIn(program)].filter(([, declared]) =>
    declared.some((it) => isTypedAsserts(it, source))
  );
  return [...packages, ...own.map(([name]) => `${path}#${name}`)];
}

/** Adds the assertions that the setting lacks to its `always` list. Returns the config's new text, and a line for each. */
export function withAssertions(path: string, text: string): [string, string[]] {
  const folder = dirname(path), known = settingIn(folder);
  if (known && known.path !== path) return [text, []];
  const found = projectSources(folder).map((file) => ({
    file,
    entries: entriesOf(file, folder),
  }))
    .filter(({ entries }) => entries.length);
  const all = found.filter(({ file }) =>
    !found.some((it) => mayBeOutputOf(file, it.file))
  )
    .flatMap(({ entries }) => entries);
  const listed = known?.assertions ?? [];
  const added = [...new Set(all)].sort().filter((entry) => {
    const { module, names } = assertionOf(entry, folder);
    return !listed.some((it) =>
      packagePath(it.module) === packagePath(module) &&
      (!names.length || `${it.names}` === `${names}`)
    );
  });
  if (!added.length) return [text, []];
  const kept = listed.filter(({ stays }) => stays).map(({ entry }) => entry);
  return [
    editJson(text, shown(path), ["falsework", "assertions", "always"], [
      ...kept,
      ...added,
    ]),
    added.map((entry) => `Named ${entry} under "always" in ${shown(path)}`),
  ];
}

/** `falsework init` in a Node project. */
export function nodeInit(): void {
  const { folder } = packagesUp(process.cwd())[0]!;
  const path = join(folder, "package.json"), before = readText(path)!;
  const [text, notes] = withAssertions(path, before);
  if (text !== before) writeWhole(path, text);
  if (!notes.length) notes.push("Found no new assertions to name");
  const lines = hostStatus().map(({ line }) => line);
  console.log("%s", [...notes, ...lines].join("\n"));
}
