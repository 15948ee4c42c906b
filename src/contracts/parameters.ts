import { unicodePattern } from "../unicode.ts";
import { layersOf, type Method } from "./wrappers.ts";

const COMMENT = /\/\/.*|\/\*[^]*?\*\//;
const STRING = /"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'/;
const NAME = /* @__PURE__ */ unicodePattern("[\\p{ID_Continue}$]+", "g");

/** The text of a function's parameters, or more where their end is not certain. */
function parameterText(source: string): string {
  const tokens = new RegExp(`${COMMENT.source}|${STRING.source}|=>|[^]`, "g");
  let depth = 0, start = 0;
  for (const { 0: token, index = 0 } of source.matchAll(tokens)) {
    // A RegExp or a template literal can hold unbalanced brackets, so give up and return the whole source.
    if (token === "/" || token === "`") break;
    if (!depth && token === "=>") return source.slice(0, index);
    if (!depth && token === "(") start = index;
    if ("([{".includes(token)) depth++;
    if (")]}".includes(token)) depth--;
    if (!depth && token === ")") return source.slice(start, index);
  }
  return source;
}

/** The identifiers in the parameter list of `fn`. Redaction matches them to find a secret argument, such as `password`. */
export function parameterWords(fn: Method): string[] {
  const source = Function.prototype.toString.call(layersOf(fn).at(-1));
  return parameterText(source).match(NAME()) ?? [];
}
