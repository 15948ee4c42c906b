// Our own printer, because the platform's are unbounded, differ between
// runtimes, run user code that may throw, and know nothing of redaction.
// Every check carries it, so it does without equality's tables of classes.

import { isObject, type Keyed } from "../equality/types.ts";
import { unicodePattern } from "../unicode.ts";
import { printers } from "./printers.ts";
import { activeRedactor } from "./redactor.ts";

const IDENTIFIER = /* @__PURE__ */ unicodePattern(
  "^[\\p{ID_Start}$_][\\p{ID_Continue}$]{0,60}$",
);

const WIDTH = 160;
const DEPTH = 4;
const ITEMS = 12;

function reveal(text: string): string {
  return printers.text?.(text) ?? text;
}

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

/** A property, or what its getter throws. */
export function read(holder: Keyed, key: PropertyKey): unknown {
  try {
    return holder[key];
  } catch (error) {
    return error;
  }
}

function printObject(value: Keyed, room: number, parents: object[]): string {
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  const name = typeName(value);
  const inner = (item: unknown, key?: unknown) =>
    print(item, key, room, parents);
  const isList = Array.isArray(value) ||
    ArrayBuffer.isView(value) && tag !== "DataView";
  const isSet = tag === "Set" || value instanceof Set;
  const isCollection = isSet || tag === "Map" || value instanceof Map;
  if (tag === "Error" || value instanceof Error) {
    return `${name}(${inner(value["message"])})`;
  }
  if (tag === "Date") {
    return `${name}(${(value as unknown as Date).toJSON() ?? "invalid"})`;
  }
  if (tag === "RegExp") {
    const text = String(value);
    return activeRedactor()?.hides(text) ? inner(text) : clip(text, WIDTH);
  }
  const fields = isList || isCollection
    ? {}
    : parents.length <= DEPTH + 1 && printers.instance?.(value, tag, inner) ||
      value;
  if (typeof fields === "string") return fields;

  // A platform's object keeps its internals under symbols.
  const named = (tag === "Object" ? Reflect.ownKeys : Object.keys)(fields)
    .filter((key) => Object.getOwnPropertyDescriptor(fields, key)!.enumerable);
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
      yield `${showKey(key)}: ${inner(read(fields as Keyed, key), key)}`;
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
