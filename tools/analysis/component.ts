// The parts of a Vue or Svelte file: where its modules are, and where the markup has code.

import type { Range } from "./syntax.ts";

/** The code of one of a component's own `<script>` elements. */
export interface Block extends Range {
  /** The extension that a file in its language would have. */
  lang: string;
}

/** A Vue or Svelte file, taken apart. */
export interface Component {
  blocks: Block[];
  /** The ranges of markup that are evaluated as code. */
  expressions: Range[];
  /** Whether the template is in another file, and so may use any name. */
  hasExternalTemplate: boolean;
}

interface Tag {
  name: string;
  attributes: Map<string, string>;
  isClosed: boolean;
}

const VOID_ELEMENTS =
  /^(area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
const VUE_DIRECTIVE = /^(v-|[:@#.])/;
/** The tokens in which braces are not counted: strings, comments and regular expressions. */
const IGNORES_BRACES = new RegExp(
  [
    /"(?:\\[^]|[^"\\\n])*"/,
    /'(?:\\[^]|[^'\\\n])*'/,
    /\/\*[^]*?\*\/|\/\/.*/,
    /\/(?<=[(,=:[!&|?>]\s*\/)(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+\//,
  ].map(({ source }) => source).join("|"),
  "y",
);

/** Whether a file's name is that of a component. */
export function isComponent(name: string): boolean {
  return /\.(vue|svelte)$/.test(name);
}

/** Scans a component. Errors in its markup are left for its own compiler to report. */
export function readComponent(source: string, filename: string): Component {
  const isVue = filename.endsWith(".vue");
  const blocks: Block[] = [], expressions: Range[] = [], open: string[] = [];
  let at = 0, hasExternalTemplate = false;

  /** Consumes and returns the match of a sticky pattern at the current offset, if there is one. */
  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = at;
    const text = pattern.exec(source)?.[0];
    at += text?.length ?? 0;
    return text;
  }

  function scanNext(): void {
    if (take(/[^<{]+|<!--[^]*?-->/y) || scanExpression()) return;
    const closing = take(/<\/[^\s<>]+/y)?.slice(2);
    if (closing) {
      // An end tag also closes inner elements whose own end tags are optional, such as `<li>`.
      const depth = open.lastIndexOf(closing);
      if (depth >= 0) open.length = depth;
      return;
    }
    const name = take(/<[a-z][^\s/>]*/iy)?.slice(1);
    if (name) scanElement(scanTag(name));
    else at++;
  }

  function scanExpression(): boolean {
    const start = at;
    if (isVue) open.length && take(/\{\{[^]*?\}\}/y);
    else if (take(/\{/y)) skipToClosingBrace();
    if (at > start) expressions.push({ start, end: at });
    return at > start;
  }

  function skipToClosingBrace(): void {
    const ends = ["}"];
    while (ends.length && at < source.length) {
      const isText = ends.at(-1) === "`";
      if (take(isText ? /\\[^]/y : IGNORES_BRACES)) continue;
      const token = take(/\$\{|[^]/y)!;
      if (token === ends.at(-1)) ends.pop();
      else if (token === "${" || !isText && token === "{") ends.push("}");
      else if (token === "`") ends.push(token);
    }
  }

  function scanTag(name: string): Tag {
    const attributes = new Map<string, string>();
    // Braces are plain text in the attributes of a component's own scripts, as in `generics`.
    const hasBraces = !isVue &&
      (name !== "script" || !!open.length);
    while (at < source.length) {
      const end = take(/\s*\/?>/y);
      if (end) return { name, attributes, isClosed: end.endsWith("/>") };
      if (take(/\s+/y) || hasBraces && scanExpression()) continue;
      const key = take(/[^][^\s=/>]*/y)!;
      const start = take(/\s*=\s*/y) && at;
      attributes.set(key, start ? scanValue(hasBraces) : "");
      if (start && isVue && VUE_DIRECTIVE.test(key)) {
        expressions.push({ start: start + 1, end: at });
      }
    }
    return { name, attributes, isClosed: true };
  }

  function scanValue(hasBraces: boolean): string {
    const quote = take(/["']/y), start = at;
    const end = quote ? new RegExp(quote, "y") : /(?=\s|\/?>)/y;
    while (at < source.length && take(end) === undefined) {
      if (!(hasBraces && scanExpression())) at++;
    }
    return source.slice(start, at - (quote ? 1 : 0));
  }

  function scanElement({ name, attributes, isClosed }: Tag): void {
    const isTop = !open.length, lang = attributes.get("lang");
    const isTemplate = isVue && isTop && name === "template";
    hasExternalTemplate ||= isTemplate && attributes.has("src");
    if (isClosed || VOID_ELEMENTS.test(name)) return;
    const holdsMarkup = isVue && isTop
      ? isTemplate && (lang || "html") === "html"
      : name !== "script" && name !== "style";
    if (holdsMarkup) return void open.push(name);

    const start = at, end = source.indexOf(`</${name}`, start);
    at = end < 0 ? source.length : end;
    const range = { start, end: at };
    // In a language such as Pug, any of it may be code.
    if (isTemplate) expressions.push(range);
    else if (isTop && name === "script") {
      // Svelte applies one block's `lang` to both blocks and has no JSX, so TypeScript is the safe default.
      const implied = isVue ? "js" : "ts";
      const extension = lang === "typescript" ? "ts" : lang || implied;
      blocks.push({ ...range, lang: extension });
    }
  }

  while (at < source.length) scanNext();
  return { blocks, expressions, hasExternalTemplate };
}
