// Immutable.js, MobX, immer, Vue, Luxon and the DOM keep caches, subscribers or tree nodes beside a value.
// Their instances are recognised by marker properties, and compared without those internals.

import { attributesOf, type DomNode } from "../report/dom.ts";
import type { Keyed, Reading } from "./types.ts";
import { itemsOf, view } from "./views.ts";

const IMMUTABLE = /* @__PURE__ */ view("items", (collection: Keyed) => {
  const is = (kind: string) => collection[`@@__IMMUTABLE_${kind}__@@`];
  const items = itemsOf(collection as never);
  if (typeof items === "symbol" || is("ORDERED")) return items;
  return is("KEYED") || is("RECORD")
    ? new Map(items as [unknown, unknown][])
    : new Set(items);
});

const BOXED = /* @__PURE__ */ view(
  "value",
  (box: { get(): unknown }) => box.get(),
);

const ATTRIBUTES = /* @__PURE__ */ view(
  "attributes",
  (node: DomNode) => new Map(attributesOf(node)),
);

const CHILDREN = /* @__PURE__ */ view("children", (node: Keyed) => {
  const parent = node["nodeName"] === "TEMPLATE"
    ? node["content"] as Keyed
    : node;
  return Array.from((parent["childNodes"] ?? []) as ArrayLike<unknown>);
});

/** How instances are read, if `prototype` is a known library's. None of their keys count. */
export function libraryReading(prototype: object): Reading | undefined {
  if (
    "@@__IMMUTABLE_ITERABLE__@@" in prototype ||
    "@@__IMMUTABLE_RECORD__@@" in prototype
  ) return { kind: "object", getters: [IMMUTABLE] };
  if ("isMobXObservableMap" in prototype) return { kind: "map" };
  if ("isMobXObservableSet" in prototype) return { kind: "set" };
  if ("isMobXAtom" in prototype && "get" in prototype) {
    return { kind: "object", getters: [BOXED] };
  }
  if ("isEqualNode" in prototype && "cloneNode" in prototype) {
    const parts = ["nodeName", "namespaceURI", "nodeValue", "value", "checked"];
    return { kind: "object", getters: [...parts, ATTRIBUTES, CHILDREN] };
  }
  return undefined;
}

const IMMER_STATE = /* @__PURE__ */ Symbol.for("immer-state");
const VUE_REF = "__v_isRef";
const LUXON_CACHES: PropertyKey[] = ["loc", "weekData", "localWeekData"];

/** Whether `value` is an immer draft of a Map or Set. */
export function isDraft(value: object): boolean {
  return (value instanceof Map || value instanceof Set) &&
    Object.hasOwn(value, IMMER_STATE);
}

/** Whether `value` is a Vue ref, whose state is its getter `value` and nothing else. */
export function isRef(value: object): boolean {
  return Object.hasOwn(value, VUE_REF);
}

/** The `keys` of an instance, less those that a library keeps for itself. */
export function withoutBookkeeping(
  value: object,
  keys: PropertyKey[],
): PropertyKey[] {
  let kept = keys;
  for (const key of keys) {
    if (key === VUE_REF) return [];
    if (key === "isLuxonDateTime" || key === "isLuxonDuration") {
      kept = kept.filter((other) => !LUXON_CACHES.includes(other));
    } else if (key === IMMER_STATE) {
      kept = kept.filter((other) => other !== key);
    } else if (
      typeof key === "symbol" && key.description === "mobx administration"
    ) {
      // Computed values and actions are the members that are not enumerable.
      kept = Object.keys(value).filter((other) =>
        !Object.getOwnPropertyDescriptor(value, other)?.value?.isMobxAction
      );
    }
  }
  return kept;
}
