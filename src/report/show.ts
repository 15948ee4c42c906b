// Our own printer, because the platform's are unbounded, differ between
// runtimes, run user code that may throw, and know nothing of redaction.
// Every check carries it, so it does without equality's tables of classes.

import { descriptionOf } from "../equality/description.ts";
import { snapshot } from "../equality/snapshot.ts";
import { isObject, type Keyed } from "../equality/types.ts";
import { unicodePattern } from "../unicode.ts";
import { attributesOf, type DomNode, isDomNode } from "./dom.ts";
import { reveal } from "./invisible.ts";
import { activeRedactor } from "./redactor.ts";

const IDENTIFIER = /* @__PURE__ */ unicodePattern(
  "^[\\p{ID_Start}$_][\\p{ID_Continue}$]{0,60}$",
);

const WIDTH = 160;
const DEPTH = 4;
const ITEMS = 12;

/** The start of `text`, marked if it is cut. */
export function clip(text: string, width: number): string {
  return text.length > width
    ? `${text.slice(0, width).replace(/[\ud800-\udbff]$/, "")}…`
    : text;
}

/** A number and its noun: "1 item", "2 items". */
export function count(n: number, noun: string): string {
  return `${n} ${noun}${n === 1 ? "" : "s"}`;
}

/** The name of a value's class, or its type. */
export function typeName(value: unknown): string {
  if (!isObject(value)) return value === null ? "null" : typeof value;
  // Some libraries keep the constructor on each instance.
  const prototype = Object.getPrototypeOf(value);
  const name: unknown =
    (Object.hasOwn(prototype ?? {}, "constructor") ? prototype : value)
      .constructor?.name;
  return typeof name === "string" && name
    ? clip(name, 60)
    : String(value[Symbol.toStringTag] ?? "Object");
}

/** A key as it is written in an object literal. */
export function showKey(key: unknown): string {
  if (typeof key !== "string") return `[${show(key)}]`;
  return IDENTIFIER().test(key) &&
      reveal(key) === key && !activeRedactor()?.hides(key)
    ? key
    : show(key);
}

/** A key as a step of a path: `.name`, `[3]` or `["a b"]`. */
export function showStep(key: unknown): string {
  const shown = showKey(key);
  return shown[0] === "["
    ? shown
    : shown[0] === '"'
    ? `[${shown}]`
    : `.${shown}`;
}

/** A value on one short line, found under `key`. It never throws. */
export function show(value: unknown, key?: unknown): string {
  activeRedactor()?.meet?.(value);
  return print(value, key, WIDTH, []);
}

/** A value for a format directive: under `%s` a string is bare text. */
export function showArgument(
  value: unknown,
  directive: string,
  width: number = WIDTH * 4,
): string {
  if (!activeRedactor()?.hides(value)) {
    if (directive === "i" && typeof value === "number") {
      return `${Math.trunc(value)}`;
    }
    if (typeof value === "string" && /[sdif]/.test(directive)) {
      return clip(value, width);
    }
  }
  return print(value, undefined, width, []);
}

function print(
  value: unknown,
  key: unknown,
  room: number,
  parents: object[],
): string {
  try {
    const redactor = activeRedactor();
    if (redactor?.hides(value, key)) return redactor.mask;
    if (typeof value === "string") {
      const width = Math.max(room, 20);
      return reveal(JSON.stringify(clip(value, width))) +
        (value.length > width ? ` (${value.length} long)` : "");
    }
    if (typeof value === "function") {
      return `[Function ${clip(String(value.name || "(anonymous)"), 60)}]`;
    }
    if (isObject(value)) {
      if (isDomNode(value)) return printNode(value, room);
      return parents.includes(value)
        ? "[Circular]"
        : printObject(value, room, [...parents, value]);
    }
    return Object.is(value, -0)
      ? "-0"
      : clip(String(value), WIDTH) + (typeof value === "bigint" ? "n" : "");
  } catch {
    return "[unreadable]";
  }
}

/** An element as its opening tag, and any other node by its name and text. */
function printNode(node: DomNode, room: number): string {
  const { nodeName, localName, nodeValue } = node;
  if (!node.attributes) {
    return `[${nodeName}${nodeValue ? ` ${show(nodeValue, nodeName)}` : ""}]`;
  }
  let tag = `<${localName ?? nodeName}`;
  for (const [name, value] of attributesOf(node)) {
    if (tag.length > Math.max(room, 20)) return `${tag} …>`;
    tag += value ? ` ${name}=${print(value, name, room, [])}` : ` ${name}`;
  }
  return `${tag}>`;
}

/** The keys to print: the fields, or the class's getters if there is nothing else. */
function keysOf(value: Keyed): PropertyKey[] {
  const getters: PropertyKey[] = [];
  const isOpaque = !Object.keys(value).length;
  for (let p = value; isOpaque && (p = Object.getPrototypeOf(p));) {
    getters.push(
      ...Object.getOwnPropertyNames(p).filter((key) =>
        key !== "__proto__" && key !== "constructor" &&
        Object.getOwnPropertyDescriptor(p, key)!.get
      ),
    );
  }
  return getters.length
    ? [...new Set(getters)]
    : Reflect.ownKeys(value).filter((key) =>
      Object.getOwnPropertyDescriptor(value, key)!.enumerable
    );
}

function read(holder: Keyed, key: PropertyKey): unknown {
  const before = Object.hasOwn(holder, key) ? undefined : snapshot(holder);
  try {
    return holder[key];
  } catch (error) {
    return error;
  } finally {
    before?.restore();
  }
}

function printObject(value: Keyed, room: number, parents: object[]): string {
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  const name = typeName(value);
  const inner = (item: unknown, key?: unknown) =>
    print(item, key, room, parents);
  const around = (part: unknown) => `${name}(${inner(part)})`;
  const isList = Array.isArray(value) ||
    ArrayBuffer.isView(value) && tag !== "DataView";
  const isSet = tag === "Set" || value instanceof Set;
  const isCollection = isSet || tag === "Map" || value instanceof Map;
  if (tag === "Error" || value instanceof Error) {
    return around(value["message"]);
  }
  if (tag === "Date") {
    return `${name}(${(value as unknown as Date).toJSON() ?? "invalid"})`;
  }
  if (tag === "RegExp") {
    const text = String(value);
    return activeRedactor()?.hides(text) ? inner(text) : clip(text, WIDTH);
  }
  if (/^(Number|String|Boolean|BigInt|Symbol)$/.test(tag)) {
    return around(value.valueOf());
  }
  if (tag.endsWith("ArrayBuffer")) {
    return around(new Uint8Array(value as never));
  }
  if (/^(Headers|FormData)$/.test(tag)) {
    return around(Object.fromEntries(value as never));
  }
  if ("bodyUsed" in value) return around(value["status"] ?? value["url"]);
  // Custom inspection knows nothing of redaction, and the platform's differs between runtimes.
  const mayInspect = tag === "Object" && !activeRedactor();
  const description = !isList && !isCollection && parents.length <= DEPTH &&
    descriptionOf(value, mayInspect ? (part) => inner(part) : undefined);
  if (description) {
    return description.isText
      ? `${description.value}`
      : around(description.value);
  }

  const named = isList || isCollection ? [] : keysOf(value);
  const total = Number(
    isList ? value["length"] : isCollection ? value["size"] : named.length,
  );
  if (!total && !isList && !isCollection && tag !== "Object") {
    return `[${name}]`;
  }
  function* parts(): Iterable<string> {
    if (isList) {
      for (let i = 0; i < total; i++) {
        yield i in value ? inner(value[i]) : "<hole>";
      }
    } else if (isCollection) {
      for (const [key, item] of (value as unknown as Set<unknown>).entries()) {
        yield isSet ? inner(item) : `${inner(key)} => ${inner(item, key)}`;
      }
    }
    for (const key of named) {
      yield `${showKey(key)}: ${inner(read(value, key), key)}`;
    }
  }

  const shown: string[] = [];
  if (parents.length <= DEPTH && room > 0) {
    for (const part of parts()) {
      room -= part.length + 2;
      if (shown.push(part) === ITEMS || room <= 0) break;
    }
  }
  if (shown.length < total) {
    shown.push(shown.length ? `… ${total - shown.length} more` : "…");
  }
  const body = shown.join(", ");
  return (name === "Object" || name === "Array" ? "" : `${name} `) +
    (isList ? `[${body}]` : body ? `{ ${body} }` : "{}");
}
