// Puts off the parsing of some functions of a bundle until one of them is called.
//
// Their code stays in the same file, as a string, which V8 only has to scan. A file of its own would have to be read in
// the middle of a failure, when a test may have mocked `fs` or the process may be out of file descriptors.

import { type Node, parseSync } from "npm:oxc-parser@^0.162.0";

/** A top-level statement, with the names that it declares and the names that it may use. */
interface Statement {
  node: Node;
  text: string;
  declared: string[];
  used: Set<string>;
}

function namesIn(node: unknown, names = new Set<string>()): Set<string> {
  if (typeof node !== "object" || !node) return names;
  const { type, name, computed } = node as Record<string, unknown>;
  if (type === "Identifier") names.add(name as string);
  for (const [field, child] of Object.entries(node)) {
    if (computed || !/^(key|property)$/.test(field)) namesIn(child, names);
  }
  return names;
}

function declaredBy(node: Node): string[] {
  switch (node.type) {
    case "FunctionDeclaration":
    case "ClassDeclaration":
      return [node.id!.name];
    case "VariableDeclaration":
      return node.declarations.flatMap(({ id }) => [...namesIn(id)]);
    case "ImportDeclaration":
      return node.specifiers.map(({ local }) => local.name);
    default:
      return [];
  }
}

function statementsOf(code: string): Statement[] {
  const { program, errors } = parseSync("bundle.mjs", code);
  if (errors.length) throw new Error(`Cannot defer: ${errors[0].message}`);
  return program.body.map((node) => ({
    node,
    text: code.slice(node.start, node.end),
    declared: declaredBy(node),
    used: namesIn(node),
  }));
}

function uses(user: Statement, { declared }: Statement): boolean {
  return declared.some((name) => user.used.has(name));
}

function namesTaken(from: Statement[], users: Statement[]): string[] {
  return from.flatMap(({ declared }) => declared)
    .filter((name) => users.some(({ used }) => used.has(name)));
}

function stubOf(name: string): string {
  return `let ${name} = (...args) => (parse$(), ${name}(...args));`;
}

/**
 * The statements that run when the module loads, and those that they need, short of the `deferred` functions. A
 * variable cannot be handed to deferred code, so all the users of one stay together.
 */
function eagerAmong(all: Statement[], deferred: Statement[]): Set<Statement> {
  const eager = new Set(
    all.filter(({ node, declared }) =>
      node.type === "ImportDeclaration" || !declared.length
    ),
  );
  for (const statement of eager) {
    const { node } = statement;
    const isVariable = node.type === "VariableDeclaration" &&
      node.kind === "let";
    for (const other of all) {
      if (
        uses(statement, other) && !deferred.includes(other) ||
        isVariable && uses(other, statement)
      ) eager.add(other);
    }
  }
  return eager;
}

/** The module `code` with a stub for each of the `functions`, which parses them all, and whatever only they need. */
export function deferring(code: string, functions: string[]): string {
  const all = statementsOf(code);
  const deferred = all.filter(({ node, declared }) =>
    node.type === "FunctionDeclaration" && functions.includes(declared[0])
  );
  const eager = eagerAmong(all, deferred);
  const early = all.filter((statement) => eager.has(statement));
  const late = all.filter((statement) => !eager.has(statement));
  const stubs = namesTaken(late, early), given = namesTaken(early, late);
  const body = `"use strict";
${late.map(({ text }) => text).join("\n")}
return [${stubs}];
//# sourceURL=falsework:deferred`;
  return `let isParsed$ = false;
function parse$() {
\tif (isParsed$) return;
\tconst names = ${JSON.stringify(given)};
\tconst body = ${JSON.stringify(body)};
\tlet run;
\ttry {
\t\trun = Function(...names, body);
\t} catch {
\t\t// Node was started with --disallow-code-generation-from-strings.
\t\trun = process.getBuiltinModule("node:vm").compileFunction(body, names);
\t}
\t[${stubs}] = run(${given});
\tisParsed$ = true;
}
${stubs.map(stubOf).join("\n")}
${early.map(({ text }) => text).join("\n")}
`;
}
