// What a component's markup takes from its scripts. The markup itself is never rewritten.

import { statementOf } from "../analysis/bindings.ts";
import type { Analysis } from "../analysis/calls.ts";
import type { Component } from "../analysis/component.ts";
import { memberOrigin, type Origin } from "../analysis/origins.ts";
import { nameOf } from "../analysis/syntax.ts";

/** Something of ours that the markup names. */
export interface Mention {
  origin: Origin;
  text: string;
  start: number;
}

const WORDS = /[\p{ID_Continue}$]+/gu;
const HYPHENATED = /[\p{ID_Continue}$]+(?:-[\p{ID_Continue}$]+)*/gu;
/** A name with its member accesses. Quoted strings match too, so that names inside them are skipped. */
const NAMES =
  /"[^"{\n]*"|'[^'{\n]*'|(?<![\p{ID_Continue}$]|[^.]\.)[\p{ID_Continue}$]+(?:\s*\??\.\s*[\w$]+)*/gu;

/** Vue finds `MyList` as `<my-list>`, and `vFocus` as `v-focus`. */
function spellingsOf(word: string): string[] {
  const camel = word.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
  return [camel, camel[0]!.toUpperCase() + camel.slice(1)];
}

/** Every name that a component may use without a reference in the syntax tree of its scripts. */
export function namesInMarkup(
  source: string,
  { blocks, hasExternalTemplate }: Component,
): Pick<Set<string>, "has"> {
  if (hasExternalTemplate) return { has: () => true };
  const markup = [0, ...blocks.map(({ end }) => end)]
    .map((start, i) => source.slice(start, blocks[i]?.start)).join(" ");
  // In Svelte, `$count` reads the store `count`, in the scripts too.
  const stores = source.match(WORDS)?.filter((word) => word[0] === "$") ?? [];
  return new Set([
    ...markup.match(WORDS) ?? [],
    ...markup.match(HYPHENATED)?.flatMap(spellingsOf) ?? [],
    ...stores.map((word) => word.slice(1)),
  ]);
}

/** The places where the markup's code names something of ours. */
export function mentionsIn(
  source: string,
  { expressions }: Component,
  { bindings }: Analysis,
): Mention[] {
  const visible = new Map<string, Origin>();
  for (const [name, { value, declaration }] of bindings) {
    const { parent, key } = statementOf(declaration);
    const owner = key === "declaration" ? parent!.parent! : parent!;
    if (!owner.parent) visible.set(nameOf(name), value);
  }
  return expressions.flatMap(({ start, end }) =>
    [...source.slice(start, end).matchAll(NAMES)].flatMap((match) => {
      const [text] = match, [name, ...members] = text.split(/[\s?.]+/);
      const root = visible.get(name!);
      if (!root) return [];
      const origin = members.reduce(
        (origin, member) => memberOrigin(origin, member) ?? origin,
        root,
      );
      return { origin, text, start: start + match.index };
    })
  );
}
