// Parses and analyses one module for a transform. A source that cannot be read throws a `Problem`.

import type { SourceMapPayload } from "node:module";
import { analyse, type Analysis } from "../analysis/calls.ts";
import { isComponent, readComponent } from "../analysis/component.ts";
import { diskResolver } from "../analysis/disk.ts";
import { readerWith } from "../analysis/exports.ts";
import type { Modules, Reader } from "../analysis/modules.ts";
import { ProjectModules } from "../analysis/project_modules.ts";
import type { Blocks } from "../analysis/scope.ts";
import { locator, type Program } from "../analysis/syntax.ts";
import { isSource } from "../project/files.ts";
import { guardingStack, Problem } from "../project/problem.ts";
import { checkNesting } from "./nesting.ts";
import { type Parsed, runParser } from "./parser.ts";

const LARGEST = 50_000_000;

/** A module to transform. */
export interface Input {
  source: string;
  /** Its name in messages and in the source map. The extension decides the syntax. */
  filename: string;
  /** What its imports are resolved from. */
  id: string;
  modules: Modules;
  /** Whether it belongs to a dependency, not to the user's project. */
  isDependency?: boolean;
  /** The map of what other tools did to the source before. */
  inputMap?: (() => SourceMapPayload) | undefined;
  /** With these, a report quotes the author's text, and names that file. */
  originals?: (() => Originals) | undefined;
}

/** The files that a source map leads to, by their names in it. */
export type Originals = Record<string, { filename: string; source: string }>;

/** Throws if a source of this size is too large to parse. */
export function checkSize(size: number, filename: string): void {
  if (size > LARGEST) {
    throw new Problem(
      `${filename}: cannot read a source of over ${LARGEST / 1e6} MB`,
    );
  }
}

/** `syntax` is a name whose extension says the language. */
function parseScript(
  source: string,
  filename: string,
  syntax: string = filename,
): Parsed {
  // The parser takes `#!` only as the very first text. Blanks keep the offsets.
  const text = source.startsWith("\ufeff#!") ? ` //${source.slice(3)}` : source;
  let [error] = checkNesting(text, filename, syntax);
  if (!error) {
    const parsed = guardingStack(filename, () => runParser(text, syntax));
    if (!parsed.errors.length) return parsed;
    [error] = parsed.errors;
  }
  const { line, column } = locator(source)(error!.labels[0]?.start ?? 0);
  throw new Problem(`${filename}:${line}:${column}: ${error!.message}`);
}

/** The blocks of a component as one program, in which every node has its offset in the file. */
function parseComponent(source: string, filename: string): Parsed {
  const component = readComponent(source, filename);
  const blocks = component.blocks.map(({ start, end, lang }) => {
    if (!isSource(`.${lang}`)) {
      const { line } = locator(source)(start);
      throw new Problem(
        `${filename}:${line}: cannot read a script in "${lang}": use JavaScript or TypeScript`,
      );
    }
    const blanks = source.slice(0, start).replace(/[^\r\n\ufeff]/g, " ");
    return parseScript(blanks + source.slice(start, end), filename, `.${lang}`);
  });
  const program: Program & Blocks = {
    ...parseScript("", filename).program,
    end: source.length,
    body: blocks.flatMap(({ program }) => program.body),
    blocks: component.blocks,
  };
  const comments = blocks.flatMap(({ comments }) => comments);
  return { program, comments, errors: [], component };
}

/** Parses a source, or throws a Problem with the file, line and column. */
export function parse(source: string, filename: string): Parsed {
  checkSize(source.length, filename);
  if (!isComponent(filename)) return parseScript(source, filename);
  // A bundler keeps a component's name for the module that was compiled from it.
  if (!/^\s*</.test(source)) {
    try {
      return parseScript(source, filename);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
    }
  }
  return parseComponent(source, filename);
}

/** Reads modules with our own parser. */
export const reader: Reader = readerWith((source, id) =>
  parse(source, id).program
);

/** The modules of a project, as they are found on disk. */
export function modulesOnDisk(also?: readonly string[]): ProjectModules {
  return new ProjectModules(diskResolver(), reader, also);
}

/** A module's tree and its calls; nothing, without parsing, if it cannot have any. */
export function readModule(
  { source, filename, id, modules }: Input,
): [Parsed, Analysis] | undefined {
  checkSize(source.length, filename);
  if (!modules.mayContainCalls(source, id)) return undefined;
  const parsed = parse(source, filename);
  return [
    parsed,
    analyse(
      parsed.program,
      source,
      (specifier) => modules.find(specifier, id),
      modules.unimportedIn(source, id),
    ),
  ];
}
