// The manual's lists of checks and steps, from their JSDoc.

import { basename } from "node:path";
import { parseSync } from "npm:oxc-parser@^0.162.0";
import { declarationsOf, filesIn, read } from "./declarations.ts";

const WIDTH = 120;
/** Each check's JSDoc says this for an editor's hover. The manual says it once. */
const HOVER_NOTE = /A release keeps this only if .*/;

/** The heading of each file of src/checks/, in the page's order. Any other file follows, under its own name. */
const HEADINGS: Record<string, string> = {
  values: "Truth and types",
  equals: "Equal values",
  order: "Order",
  numbers: "Numbers",
  time: "Time",
  strings: "Strings",
  size: "The size of a collection",
  contents: "The contents of a collection",
  predicates: "Every item of a collection",
  schema: "Schemas",
  errors: "Errors",
  throws: "Functions that throw or reject",
  polling: "Conditions over time",
  http: "HTTP",
  locks: "Locks",
  files: "Files",
  never: "Code that must not be reached",
};

/** The interfaces of src/fluent/types.ts that have steps. Those of rules repeat them. */
const STRUCTURES = ["Structure", "ChainStructure"];

/** The prose of a JSDoc comment, without its tags, on one line. */
function proseOf(doc: string): string {
  const [prose] = doc.replace(/^\/\*\*|\*\/$/g, "").split(/^\s*\* @/m);
  return prose.replace(HOVER_NOTE, "").replace(/^\s*\*/gm, "").replace(
    /\s+/g,
    " ",
  ).trim();
}

/** A list item, broken into lines but never inside a code span. */
function item(call: string, prose: string): string {
  const lines = [`- \`${call}\`:`];
  for (const [word] of prose.matchAll(/(?:`[^`]*`|\S)+/g)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (longer.length > WIDTH) lines.push(`  ${word}`);
    else lines[lines.length - 1] = longer;
  }
  return lines.join("\n");
}

/** A call by the names of its parameters. `source` shows which of them are optional. */
function callOf(name: string, parameters: string[], source: string): string {
  const marked = parameters.map((parameter) =>
    source.includes(`${parameter}?:`) ? `${parameter}?` : parameter
  );
  return `${name}(${marked.join(", ")})`;
}

function functionList(path: string): string {
  return declarationsOf(path).functions.filter(({ doc }) => doc).map(
    ({ name, doc, parameters, signature, returns, messageAt }) => {
      const wait = returns.startsWith("Promise<") ? "await " : "";
      const operands = messageAt < 0
        ? parameters
        : parameters.slice(0, messageAt);
      return item(wait + callOf(name, operands, signature), proseOf(doc));
    },
  ).join("\n");
}

function checkLists(): string {
  const present = filesIn("src/checks/").map((path) => basename(path, ".ts"));
  const files = new Set([...Object.keys(HEADINGS), ...present]);
  return [...files].filter((file) => present.includes(file)).flatMap((file) => {
    const list = functionList(`src/checks/${file}.ts`);
    const heading = HEADINGS[file] ??
      file[0].toUpperCase() + file.slice(1).replaceAll("_", " ");
    return list ? [`### ${heading}`, list] : [];
  }).join("\n\n");
}

/** Each exported interface of a file, with its prose and the list of its members. */
function interfacesOf(
  path: string,
): { name: string; prose: string; list: string }[] {
  const source = read(path);
  const { program, comments } = parseSync(path, source);
  const proseBefore = (start: number): string => {
    const comment = comments.findLast(({ end }) => end <= start);
    if (!comment || source.slice(comment.end, start).trim()) {
      const [line] = source.slice(start).split("\n");
      throw new Error(`Cannot list \`${line}\` of ${path}: it has no JSDoc`);
    }
    return proseOf(source.slice(comment.start, comment.end));
  };
  return program.body.flatMap((statement) => {
    const node = statement.type === "ExportNamedDeclaration" &&
      statement.declaration;
    if (!node || node.type !== "TSInterfaceDeclaration") return [];
    const items = node.body.body.flatMap((member) => {
      if (!("key" in member) || member.key.type !== "Identifier") return [];
      const { name } = member.key, prose = proseBefore(member.start);
      if (member.type !== "TSMethodSignature") return item(name, prose);
      // This leaves out `...messageArgs`, the message that every step ends in.
      const operands = member.params.flatMap((param) =>
        param.type === "Identifier" ? param.name : []
      );
      const text = source.slice(member.start, member.end);
      return item(callOf(name, operands, text), prose);
    });
    const prose = proseBefore(statement.start);
    return { name: node.id.name, prose, list: items.join("\n") };
  });
}

function stepLists(): string {
  return [
    ...interfacesOf("src/fluent/types.ts").filter(({ name }) =>
      STRUCTURES.includes(name)
    ),
    ...interfacesOf("src/fluent/step_types.ts"),
  ].map(({ prose, list }) => `**${prose}**\n\n${list}`).join("\n\n");
}

/** A page, with the text after each `<!-- generated: NAME -->` made anew. */
function withLists(path: string, lists: Record<string, string>): string {
  let page = read(path);
  for (const [name, list] of Object.entries(lists)) {
    const marker = `<!-- generated: ${name} -->`;
    const start = page.indexOf(marker);
    const end = page.indexOf("<!-- end -->", start);
    if (start < 0 || end < 0) {
      throw new Error(`Cannot fill ${path}: it lacks ${marker} or its end`);
    }
    page = `${page.slice(0, start)}${marker}\n\n${list}\n\n${page.slice(end)}`;
  }
  return page;
}

/** The pages that list the checks, the `must` functions and the steps. */
export function referencePages(): Record<string, string> {
  return {
    "docs/reference/checks.md": withLists("docs/reference/checks.md", {
      checks: checkLists(),
      must: functionList("src/must.ts"),
    }),
    "docs/reference/chains.md": withLists("docs/reference/chains.md", {
      steps: stepLists(),
    }),
  };
}
