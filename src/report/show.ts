// Our own printer, because the platform's are unbounded, differ between
// runtimes, run user code that may throw, and know nothing of redaction.

import { readGetter } from "../equality/getters.ts";
import { isObject, type Keyed, shapeOf } from "../equality/shape.ts";
import { unicodePattern } from "../unicode.ts";
import { attributesOf, type DomNode, isDomNode } from "./dom.ts";
import { reveal } from "./invisible.ts";
import { activeVeil } from "./veil.ts";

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
  const name: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  return typeof name === "string" && name
    ? clip(name, 60)
    : String(value[Symbol.toStringTag] ?? "Object");
}

/** A key as it is written in an object literal. */
export function showKey(key: unknown): string {
  if (typeof key !== "string") return `[${show(key)}]`;
  return IDENTIFIER().test(key) &&
      reveal(key) === key && !activeVeil()?.hides(key)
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
  activeVeil()?.meet?.(value);
  return print(value, key, WIDTH, []);
}

/** A value for a format directive: under `%s` a string is bare text. */
export function showArgument(
  value: unknown,
  directive: string,
  width: number = WIDTH * 4,
): string {
  if (!activeVeil()?.hides(value)) {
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
    const veil = activeVeil();
    if (veil?.hides(value, key)) return veil.mask;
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

function printObject(value: Keyed, room: number, parents: object[]): string {
  const { kind, builtin, content, getters, keys } = shapeOf(value);
  const name = typeName(value);
  const inner = (item: unknown, key?: unknown) =>
    print(item, key, room, parents);
  if (kind === "identity") return `[${name}]`;
  if (builtin === "Error") {
    return `${name}(${inner(readGetter(value, "message"))})`;
  }
  if (getters.includes("bodyUsed")) {
    return `${name}(${inner(value["status"] ?? value["url"])})`;
  }
  if (content) {
    const state = content(value as never);
    if (builtin === "RegExp") {
      return activeVeil()?.hides(state)
        ? inner(state)
        : clip(state as string, WIDTH);
    }
    if (builtin === "Date") {
      return `${name}(${(value as unknown as Date).toJSON() ?? "invalid"})`;
    }
    const isEntries = Array.isArray(state) && builtin !== "WeakRef";
    return `${name}(${inner(isEntries ? Object.fromEntries(state) : state)})`;
  }

  const isList = kind === "array" || kind === "bytes";
  const named = kind === "object"
    ? [...keys(value), ...getters].filter((key) => key !== Symbol.toStringTag)
    : [];
  const total = kind === "object"
    ? named.length
    : Number(value[isList ? "length" : "size"]);
  function* parts(): Iterable<string> {
    if (isList) {
      for (let i = 0; i < total; i++) {
        yield i in value ? inner(value[i]) : "<hole>";
      }
    } else if (kind !== "object") {
      for (const [key, item] of (value as unknown as Set<unknown>).entries()) {
        yield kind === "set"
          ? inner(item)
          : `${inner(key)} => ${inner(item, key)}`;
      }
    }
    for (const key of named) {
      yield `${showKey(key)}: ${inner(readGetter(value, key), key)}`;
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
