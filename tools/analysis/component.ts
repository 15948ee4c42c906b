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
  /** The stretches of markup that are evaluated. */
  expressions: Range[];
  /** Whether the template is in another file, and so may use any name. */
  hasOuterTemplate: boolean;
}

interface Tag {
  name: string;
  attributes: Map<string, string>;
  isClosed: boolean;
}

const VOID_ELEMENTS =
  /^(area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
const VUE_DIRECTIVE = /^(v-|[:@#.])/;
/** What can hold a brace that does not count: a string, a comment or a regular expression. */
const OPAQUE = new RegExp(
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

class Scanner implements Component {
  blocks: Block[] = [];
  expressions: Range[] = [];
  hasOuterTemplate = false;
  #source: string;
  #isVue: boolean;
  #at = 0;
  #open: string[] = [];

  constructor(source: string, isVue: boolean) {
    this.#source = source;
    this.#isVue = isVue;
    while (this.#at < source.length) this.#next();
  }

  /** Moves past a sticky pattern, if it is here. */
  #take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const text = pattern.exec(this.#source)?.[0];
    this.#at += text?.length ?? 0;
    return text;
  }

  #next(): void {
    if (this.#take(/[^<{]+|<!--[^]*?-->/y) || this.#expression()) return;
    const closing = this.#take(/<\/[^\s<>]+/y)?.slice(2);
    if (closing) {
      // It also closes the elements whose end tags may be left out.
      const depth = this.#open.lastIndexOf(closing);
      if (depth >= 0) this.#open.length = depth;
      return;
    }
    const name = this.#take(/<[a-z][^\s/>]*/iy)?.slice(1);
    if (name) this.#element(this.#tag(name));
    else this.#at++;
  }

  #expression(): boolean {
    const start = this.#at;
    if (this.#isVue) this.#open.length && this.#take(/\{\{[^]*?\}\}/y);
    else if (this.#take(/\{/y)) this.#closeBrace();
    if (this.#at > start) this.expressions.push({ start, end: this.#at });
    return this.#at > start;
  }

  #closeBrace(): void {
    const ends = ["}"];
    while (ends.length && this.#at < this.#source.length) {
      const isText = ends.at(-1) === "`";
      if (this.#take(isText ? /\\[^]/y : OPAQUE)) continue;
      const token = this.#take(/\$\{|[^]/y)!;
      if (token === ends.at(-1)) ends.pop();
      else if (token === "${" || !isText && token === "{") ends.push("}");
      else if (token === "`") ends.push(token);
    }
  }

  #tag(name: string): Tag {
    const attributes = new Map<string, string>();
    // Braces are plain text in the attributes of a component's own scripts, as in `generics`.
    const hasBraces = !this.#isVue &&
      (name !== "script" || !!this.#open.length);
    while (this.#at < this.#source.length) {
      const end = this.#take(/\s*\/?>/y);
      if (end) return { name, attributes, isClosed: end.endsWith("/>") };
      if (this.#take(/\s+/y) || hasBraces && this.#expression()) continue;
      const key = this.#take(/[^][^\s=/>]*/y)!;
      const start = this.#take(/\s*=\s*/y) && this.#at;
      attributes.set(key, start ? this.#value(hasBraces) : "");
      if (start && this.#isVue && VUE_DIRECTIVE.test(key)) {
        this.expressions.push({ start: start + 1, end: this.#at });
      }
    }
    return { name, attributes, isClosed: true };
  }

  #value(hasBraces: boolean): string {
    const quote = this.#take(/["']/y), start = this.#at;
    const end = quote ? new RegExp(quote, "y") : /(?=\s|\/?>)/y;
    while (this.#at < this.#source.length && this.#take(end) === undefined) {
      if (!(hasBraces && this.#expression())) this.#at++;
    }
    return this.#source.slice(start, this.#at - (quote ? 1 : 0));
  }

  #element({ name, attributes, isClosed }: Tag): void {
    const isTop = !this.#open.length, lang = attributes.get("lang");
    const isTemplate = this.#isVue && isTop && name === "template";
    this.hasOuterTemplate ||= isTemplate && attributes.has("src");
    if (isClosed || VOID_ELEMENTS.test(name)) return;
    const holdsMarkup = this.#isVue && isTop
      ? isTemplate && (lang || "html") === "html"
      : name !== "script" && name !== "style";
    if (holdsMarkup) return void this.#open.push(name);

    const start = this.#at, end = this.#source.indexOf(`</${name}`, start);
    this.#at = end < 0 ? this.#source.length : end;
    const range = { start, end: this.#at };
    // In a language such as Pug, any of it may be code.
    if (isTemplate) this.expressions.push(range);
    else if (isTop && name === "script") {
      // Svelte takes the language of one block for both, and has no JSX.
      const implied = this.#isVue ? "js" : "ts";
      this.blocks.push({
        ...range,
        lang: lang === "typescript" ? "ts" : lang || implied,
      });
    }
  }
}

/** Takes a component apart. What is wrong with its markup is left for its compiler to say. */
export function readComponent(source: string, filename: string): Component {
  return new Scanner(source, filename.endsWith(".vue"));
}
