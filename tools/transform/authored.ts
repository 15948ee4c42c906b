// Finds a call's original position and text through the source map, if a compiler ran before us.

import { SourceMap } from "node:module";
import type { Recorded } from "../../src/report/site.ts";
import { locator, type Node, nodesIn } from "../analysis/syntax.ts";
import { memoized } from "../project/folders.ts";
import type { Input } from "./module.ts";
import { runParser } from "./parser.ts";

/** Whether `node` may be compiled from `written`. esbuild renames `x` to `x2` on a clash, and an import to `import_m.x`. */
function mayCompileFrom(node: Node, written: Node): boolean {
  if (written.type !== "Identifier") return node.type === written.type;
  const name = node.type === "MemberExpression" ? node.property : node;
  return name.type === "Identifier" &&
    [name.name, name.name.replace(/\d+$/, "")].includes(written.name);
}

/** Returns a function that records a call and its parts. A part that is not in the original gets an empty range. */
export function siteRecorder(
  input: Input,
): (call: Node, parts: Node[]) => Recorded {
  const locate = locator(input.source), payload = input.inputMap?.();
  const map = payload && new SourceMap({ ...payload });
  function originalPlace(offset: number) {
    const { line, column } = locate(offset);
    const entry = map?.findEntry(line - 1, column - 1);
    if (!entry || !("originalLine" in entry)) return { line, column, file: "" };
    const { originalLine, originalColumn, originalSource: file } = entry;
    return { line: originalLine + 1, column: originalColumn + 1, file };
  }

  /** esbuild maps nothing to the `(0,` that it puts before an imported function. */
  function startOf({ start, end }: Node): number {
    const lead = map && /^\(0,\s*/.exec(input.source.slice(start, end));
    return start + (lead?.[0].length ?? 0);
  }

  const originalOf = memoized((file) => {
    const original = input.originals?.()[file];
    if (!original) return undefined;
    const { program } = runParser(original.source, original.filename);
    const locate = locator(original.source), nodes = new Map<string, Node[]>();
    for (const node of nodesIn(program)) {
      const { line, column } = locate(node.start), key = `${line}:${column}`;
      nodes.set(key, [...nodes.get(key) ?? [], node]);
    }
    return { ...original, locate, nodes };
  });
  /** The original of a node. Not every map has end positions, so this is the shortest candidate that covers its last token. */
  function written(node: Node): Node | undefined {
    const first = originalPlace(startOf(node)),
      last = originalPlace(node.end - 1);
    const original = originalOf(first.file);
    return original?.nodes.get(`${first.line}:${first.column}`)?.filter(
      (other) => {
        const end = original.locate(other.end);
        return mayCompileFrom(node, other) &&
          (end.line - last.line || end.column - last.column) > 0;
      },
    ).sort((a, b) => a.end - b.end)[0];
  }

  return (call, parts) => {
    const place = originalPlace(startOf(call)), own = written(call);
    const original = originalOf(place.file);
    const { filename } = original ?? input;
    const { source } = own ? original! : input, { start, end } = own ?? call;
    return [
      filename.replaceAll("\\", "/"),
      place.line,
      place.column,
      source.slice(start, end),
      ...(own ? parts.map(written) : parts).map((part): [number, number] =>
        part ? [part.start - start, part.end - start] : [0, 0]
      ),
    ];
  };
}
