// A runner that is not set up runs the release build, where a test that checks
// with the debug tier passes whatever it finds.

import { relative } from "node:path";
import { walkBindings } from "../analysis/bindings.ts";
import type { Import } from "../analysis/imports.ts";
import { FUNCTIONS } from "../analysis/names.ts";
import {
  ENTRIES,
  isDebugFunction,
  memberOrigin,
  type Origin,
} from "../analysis/origins.ts";
import {
  contains,
  importedName,
  isMemberOf,
  type Node,
} from "../analysis/syntax.ts";
import { manifestIn } from "../project/config.ts";
import { foldersAbove } from "../project/folders.ts";
import {
  type Host,
  hostsOf,
  isSetUp,
  NODE,
  RUNNERS,
} from "../project/hosts.ts";
import { isDebugByDefault, type Mappings, mappingsFor } from "./configs.ts";
import type { Advice, Diagnostic, File } from "./diagnostics.ts";

/** The files that `deno test` finds by itself. */
const TEST_PATH = /[/\\]__tests__[/\\]|(^|[/\\_.])test\.\w+$/;
/** The files that Node's runners find by themselves, from the package's folder. */
const NODE_TEST_PATH =
  /(^|\/)(__tests__|test)\/|(^|[/_.-])(test|spec)\.\w+$|(^|\/)test-[^/]+$/;
const DENO_BDD = /^(jsr:)?@std\/testing(@[^/]+)?\/bdd$/;
const OWN_PACKAGE = /^@falsework\/(assert|runtime)$/;
/** A whole package in a registry, to which a subpath can be added. */
const PACKAGE = /^(jsr|npm):\/?(@[^/]+\/)?[^/]+$/;

/** What the debug tier exports and `./always` does not. */
export const NOT_IN_ALWAYS: ReadonlySet<string> = new Set([
  "DEBUG",
  "debugOnly",
]);

const DENO_ADVICE = {
  message:
    "This test uses debug checks, which plain `deno test` leaves off, so they cannot fail",
  hint:
    "Import them from `@falsework/assert/always`, or run `falsework init --default debug`.",
};

/** The advice for a file that imports these runners; nothing if it is not a test, or if its checks are on. */
function nodeAdvice(filename: string, imported: Host[]): Advice | undefined {
  const folders = foldersAbove(filename), folder = folders[0]!;
  const path = relative(folders.find(manifestIn) ?? folder, filename);
  if (!imported.length && !NODE_TEST_PATH.test(path.replaceAll("\\", "/"))) {
    return undefined;
  }
  // A test that uses globals belongs to a runner of the nearest folder that has any.
  const [runner = NODE, ...others] = imported.length
    ? imported
    : hostsOf(folder, RUNNERS);
  if ([runner, ...others].some((it) => isSetUp(it, folder))) return undefined;
  return {
    message:
      "This test uses debug checks, and its runner is not set up to turn them on, so they may never fail",
    hint: `Import them from \`@falsework/assert/always\`, or ${runner.step}.`,
  };
}

/** The advice for a file; nothing if it is not a test, or if its checks are on. */
function adviceFor(
  { filename, program, imports }: File,
  mappings: Mappings[],
): Advice | undefined {
  const specifiers = imports.flatMap(({ specifier }) => specifier ?? []);
  const forDeno = isDebugByDefault(mappings) ? undefined : DENO_ADVICE;
  if (
    specifiers.some((name) => DENO_BDD.test(name)) ||
    contains(program, (node) => isMemberOf(node, "Deno", "test"))
  ) return forDeno;
  const runners = RUNNERS.filter(({ module }) => specifiers.includes(module!));
  const inPackage = foldersAbove(filename).some(manifestIn);
  const forNode = () => nodeAdvice(filename, runners);
  const isDenoProject = mappings.length > 0 || !inPackage;
  if (!isDenoProject || runners.some(({ runsOnDeno }) => !runsOnDeno)) {
    return forNode();
  }
  if (!runners.length && !TEST_PATH.test(filename)) return undefined;
  // A project with both configs may run its tests on Node.
  return inPackage && !forNode() ? undefined : forDeno;
}

/** The names that a file uses from an import; nothing if the whole module escapes, so that they are unknown. */
function importedNames(
  { path }: Import,
  { program, source }: File,
): string[] | undefined {
  const names: string[] = [], starts = [{ path, value: true }];
  const { escapes, exports } = walkBindings(program, source, starts, {
    member: (_, name) => void names.push(name),
  });
  return escapes.length || [...exports.values()].includes(true)
    ? undefined
    : names;
}

function takesDebugCheck(module: Origin, names: string[] | undefined): boolean {
  return (names ?? [...FUNCTIONS.keys()]).some((name) => {
    const origin = memberOrigin(module, name);
    // A module that re-exports ours as a namespace.
    const check = origin?.is === "module" ? origin.get("assert") : origin;
    return check?.is !== "log" && isDebugFunction(check);
  });
}

/** How this file can import `./always` of the same copy, if it can. */
function alwaysSpecifier(
  specifier: string,
  { find }: File,
  mappings: Mappings[],
): string | undefined {
  if (find(specifier) !== ENTRIES.get("mod")) return undefined;
  const isAlways = (other: string): boolean =>
    find(other) === ENTRIES.get("always");
  const sibling = specifier.replace(/\/mod(\.[jt]s)$/, "/always$1");
  if (sibling !== specifier) return isAlways(sibling) ? sibling : undefined;

  const subpath = `${specifier}/always`;
  if (mappings.some(({ imports }) => subpath in imports)) {
    return isAlways(subpath) ? subpath : undefined;
  }
  const mapped = mappings.find(({ imports }) => specifier in imports);
  // A bare specifier without a mapping is a linked package, a workspace member or in node_modules.
  const hasSubpaths = mapped
    ? !mapped.isExternal && PACKAGE.test(`${mapped.imports[specifier]}`) ||
      /^(jsr|npm):/.test(`${mapped.imports[`${specifier}/`]}`)
    : OWN_PACKAGE.test(specifier) || PACKAGE.test(specifier);
  return hasSubpaths ? subpath : undefined;
}

/** The text of an import once its checks come from `always`; nothing if that would break the file. */
function fixedImport(
  { path: { node }, literal, specifier }: Import,
  names: string[] | undefined,
  always: string,
  source: string,
): string | undefined {
  const textOf = ({ start, end }: Node): string => source.slice(start, end);
  const head = source.slice(node.start, literal.start);
  const tail = source.slice(literal.end, node.end);
  const target = textOf(literal).replace(specifier!, () => always);
  if (!names || target === textOf(literal)) return undefined;

  const items = node.type === "ImportDeclaration" ? node.specifiers : [];
  const left = items.filter((item) => NOT_IN_ALWAYS.has(importedName(item)));
  const taken = items.filter((item) => !left.includes(item));
  if (!left.length) {
    const isWhole = !names.some((name) => NOT_IN_ALWAYS.has(name));
    return isWhole ? head + target + tail : undefined;
  }
  // Rewriting the import list would lose its comments.
  if (!taken.length || /\/[/*]/.test(head)) return undefined;
  const declaration = (list: Node[], from: string): string =>
    `import { ${list.map(textOf).join(", ")} } from ${from}${tail}`;
  return declaration(left, textOf(literal)) +
    (source.includes("\r\n") ? "\r\n" : "\n") + declaration(taken, target);
}

/** The imports by which a test gets checks that its runner leaves off. */
export function debugChecksInTests(file: File): Diagnostic[] {
  return file.imports.flatMap((one) => {
    const { path: { node }, specifier } = one;
    const module = specifier && file.find(specifier);
    if (!module || node.type.startsWith("Export")) return [];
    const names = importedNames(one, file);
    if (!takesDebugCheck(module, names)) return [];
    const mappings = mappingsFor(file.filename);
    const advice = adviceFor(file, mappings);
    if (!advice) return [];
    const always = alwaysSpecifier(specifier, file, mappings);
    const fix = always && fixedImport(one, names, always, file.source);
    return { node, ...advice, fix };
  });
}
