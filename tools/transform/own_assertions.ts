// Explaining a call of the project's own assertion. `check(a, b)` becomes
// `explained((...args) => check(...args), [a, b], site, values)`, which keeps its `this` and needs no `try`.

import { dirname, extname, isAbsolute, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { SKIPPED } from "../../src/report/site.ts";
import type { Use } from "../analysis/calls.ts";
import {
  isModuleSyntax,
  type Node,
  ownNodes,
  type Program,
  unwrap,
} from "../analysis/syntax.ts";
import type { Input } from "./module.ts";
import { partsOf } from "./subexpressions.ts";
import { literal, type Temporaries } from "./temporaries.ts";

const RUN_TIME = new URL(
  `../../src/explained_call${extname(import.meta.url)}`,
  import.meta.url,
);

/** The statement that imports `explainedCall` as `name`; nothing if the module cannot load it. */
export function importFor(
  { id, source, modules }: Input,
  { body }: Program,
  name: string,
): string | undefined {
  const isModule = !/\b(require|exports)\b/.test(source) ||
    body.some(isModuleSyntax);
  let from = RUN_TIME.href;
  if (isAbsolute(id) && RUN_TIME.protocol === "file:") {
    const path = relative(dirname(id), fileURLToPath(RUN_TIME));
    const local = isAbsolute(path) ? path : `./${path}`;
    from = local.replaceAll(sep, "/").replace("./../", "../");
    // A test runner may compile an `import` to a `require`.
    if (!isModule || !modules.isBundled) from = from.replace(/\.js$/, ".cjs");
  } else if (!isModule) return undefined;
  return isModule
    ? `import { explainedCall as ${name} } from ${literal(from)};`
    : `var ${name} = require(${literal(from)}).explainedCall;`;
}

/** Rewrites one call to go through the function `name`, and tells whether it had anything to show. */
export function explainOwn(
  { origin, path, head, calls }: Use,
  name: string,
  temporaries: Temporaries,
  siteOf: (call: Node, parts: Node[]) => string,
  isDeclared: (name: Node) => boolean,
): boolean {
  const { node } = path, { entry = "" } = origin as { entry?: string };
  const waits = ownNodes(head).some(({ type }) => type === "AwaitExpression");
  if (node !== calls[0] || waits || entry === "console.assert") return false;
  // A template literal is a message, which already shows its values.
  const parts = node.arguments.filter((it) =>
    unwrap(it).type !== "TemplateLiteral"
  )
    .flatMap((it) => partsOf(it, isDeclared));
  const declare = parts.length > 0 && temporaries.at(path);
  if (!declare) return false;
  const nodes = parts.map((part) => part.node), names = parts.map(declare);
  const stale = names.filter((_, i) => parts[i]!.isOptional);
  const site = siteOf(node, nodes);
  const isNodeAssert = /^(node:)?assert\b(?!-)/.test(entry);
  temporaries.wrap(node, `${name}((...${name}s) => `, "");
  temporaries.wrap(
    { start: node.arguments[0]!.start, end: node.end - 1 },
    `...${name}s), (${[...stale, literal(SKIPPED)].join(" = ")}, [`,
    `]), ${site}, [${names.join(", ")}], ${isNodeAssert}`,
  );
  temporaries.capture(nodes, names);
  return true;
}
