// Finds the values under keys that `redact` matches, so that they are masked wherever else they appear.

import { readState, stateGetters } from "../equality/getters.ts";
import { isObject, type Keyed, shapeOf } from "../equality/shape.ts";
import { attributesOf, isDomNode } from "./dom.ts";
import { labelled, type Matches, spellsOutKey } from "./secret_names.ts";
import { SHORTEST_SECRET } from "./redactor.ts";

const SEARCHED_VALUES = 1_000_000;
// Getters can make new objects without end, so they have a budget of their own.
const GETTER_READS = 20_000;

/** What an object holds, with the key of each part that has one. */
export function entriesOf(
  value: Keyed,
  withGetters = true,
): [unknown, unknown][] {
  try {
    if (isDomNode(value)) {
      return [...attributesOf(value), [undefined, value.nodeValue]];
    }
    const { kind, builtin, content, keys, members } = shapeOf(value);
    // All getters, since `get password()` makes a secret of the plain field that it returns.
    const getters = withGetters
      ? [
        ...stateGetters(value),
        ...members.filter((key) => typeof key === "string"),
      ]
      : [];
    const entries = [...new Set([...keys(value), ...getters])].map((key) =>
      [key, readState(value, key)] as [unknown, unknown]
    );
    if (
      kind === "map" || /^(Headers|FormData|URLSearchParams)$/.test(builtin)
    ) {
      return entries.concat([...value as unknown as Map<unknown, unknown>]);
    }
    const held = kind === "set"
      ? [...value as unknown as Set<unknown>]
      : content
      ? [content(value as never)]
      : [];
    return entries.concat(held.map((item) => [undefined, item]));
  } catch {
    return [];
  }
}

function isLong(value: unknown): boolean {
  return /string|number|bigint/.test(typeof value) &&
    `${value}`.length >= SHORTEST_SECRET;
}

function readShape(value: object): { isList: boolean; reads: number } {
  try {
    const { kind, builtin, getters, members } = shapeOf(value);
    const reads = builtin ? 0 : getters.length + members.length;
    return { isList: kind === "array" || kind === "set", reads };
  } catch {
    return { isList: false, reads: 0 };
  }
}

/** A search that adds to `secrets` all that stands under a matching name. It gives false for too many values. */
export function secretSearch(
  secrets: Set<unknown>,
  matches: Matches,
): (values: unknown[]) => boolean {
  const seen = new Set<unknown>();
  let readsLeft = GETTER_READS;
  return (values) => {
    const queue = values.map((value): [unknown, boolean] => [value, false]);
    for (const [value, isSecret] of queue) {
      const known = isSecret ? secrets : seen;
      if (known.has(value) || !isObject(value) && !isLong(value)) continue;
      known.add(value);
      if (typeof value === "string" && spellsOutKey(value, matches)) {
        secrets.add(value);
      }
      if (!isObject(value)) continue;
      const { isList, reads } = readShape(value);
      readsLeft -= reads;
      const entries = entriesOf(value, !reads || readsLeft > 0);
      // These print under no matching key, so they are recorded by value even if they are short.
      for (const [, item] of labelled(entries, isList, matches)) {
        if (isObject(item)) queue.push([item, true]);
        else if (item !== undefined && item !== null) secrets.add(item);
      }
      for (const [key, item] of entries) {
        const isHidden = isSecret || matches(key);
        if (isHidden || typeof item !== "number") queue.push([item, isHidden]);
        if (isObject(key)) queue.push([key, isSecret]);
      }
      if (queue.length > SEARCHED_VALUES) return false;
    }
    return true;
  };
}
