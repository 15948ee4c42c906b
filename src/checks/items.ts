// How every check reads a collection: its kind, items, entries and size.

import {
  enumerableKeys,
  isObject,
  type Keyed,
  shapeOf,
} from "../equality/shape.ts";
import { snapshot } from "../equality/snapshot.ts";
import { isPlainObject } from "../equality/types.ts";
import { typeName } from "../report/show.ts";
import { CannotEvaluate, needs } from "./check.ts";

/** How a collection is read. An `iterable` is any other that can be re-read. */
export type CollectionKind = "list" | "set" | "map" | "record" | "iterable";

/** Whether a platform object counts as a record, as `globalThis` and `localStorage` do. */
function holdsProperties(value: object): boolean {
  const { content, builtin } = shapeOf(value);
  return builtin === "Storage" ||
    !content && builtin !== "Error" && Object.keys(value).length > 0;
}

/** The kind of a collection. Anything else is refused. */
export function kindOf(value: unknown): CollectionKind {
  if (typeof value === "string" || Array.isArray(value)) return "list";
  if (isObject(value)) {
    const { kind, builtin } = shapeOf(value);
    if (kind === "bytes") return "list";
    if (kind === "set" || kind === "map") return kind;
    const iterates = Symbol.iterator in value;
    if (
      iterates && typeof value["next"] === "function" ||
      Symbol.asyncIterator in value
    ) {
      throw new CannotEvaluate(
        "An iterator is refused: reading it would use it up, in debug builds only",
      );
    }
    if (iterates) return "iterable";
    if (!builtin || holdsProperties(value)) return "record";
  }
  throw needs("a string, array, Set, Map or record", value);
}

/** The items of a custom iterable. It iterates a second time to detect one that can be read only once. */
function reread(iterable: Iterable<unknown>): unknown[] {
  const before = snapshot(iterable), items = [...iterable];
  before.restore();
  if (!items.length) return items;
  try {
    for (const _ of iterable) return items;
  } finally {
    before.restore();
  }
  throw new CannotEvaluate("Reading it used it up: check a copy of its items");
}

/** The keys of a record. Refuses a container class with no iterator, such as a queue with `size`: its fields are not its items. */
function keysOf(record: Keyed): PropertyKey[] {
  const keys = enumerableKeys(record), counts = ["size", "length"];
  const isContainer = !isPlainObject(record) && (
    counts.some((key) =>
      key in record && (keys.length === 1 || !keys.includes(key))
    ) ||
    !keys.length && shapeOf(record).members.length > 0
  );
  if (!isContainer) return keys;
  throw new CannotEvaluate(() => [
    `${
      typeName(record)
    } has no iterator, and its keys are not its items: check its size, or a list of its items`,
  ]);
}

/** The items that a check is to look for. Refuses a string, which would be read as its characters. */
export function wantedItems(list: unknown): readonly unknown[] {
  if (typeof list !== "string") return itemsOf(list);
  throw needs("a list of items", list);
}

/** The items: code points of a string, values of a Map or record. */
export function itemsOf(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  switch (kindOf(value)) {
    case "record":
      return keysOf(value as Keyed).map((key) => (value as Keyed)[key]);
    case "map":
      return [...(value as Map<unknown, unknown>).values()];
    case "iterable":
      return reread(value as Iterable<unknown>);
    default:
      return [...value as Iterable<unknown>];
  }
}

/** The items with their keys, or with their positions where they have none. */
export function entriesOf(value: unknown): [unknown, unknown][] {
  switch (kindOf(value)) {
    case "record":
      return keysOf(value as Keyed).map((
        key,
      ) => [key, (value as Keyed)[key]]);
    case "map":
      return [...value as Map<unknown, unknown>];
    default:
      return Array.from(itemsOf(value), (item, i) => [i, item]);
  }
}

/** The length, size or number of keys. A string's is in code units. */
export function sizeOf(value: unknown): number {
  switch (kindOf(value)) {
    case "list":
      return (value as string).length;
    case "set":
    case "map":
      return (value as Set<unknown>).size;
    default:
      return itemsOf(value).length;
  }
}

/** The elements of two collections: entries if both have keys, else items. */
export function elementsOf(a: unknown, b: unknown): [unknown[], unknown[]] {
  const hasKeys = (value: unknown) => /map|record/.test(kindOf(value));
  const read = hasKeys(a) && hasKeys(b) ? entriesOf : itemsOf;
  return [[...read(a)], [...read(b)]];
}
