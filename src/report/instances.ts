// How the printer shows an instance whose fields do not tell what it holds.

import { descriptionOf } from "../equality/description.ts";
import { snapshot } from "../equality/snapshot.ts";
import type { Keyed } from "../equality/types.ts";
import { attributesOf, type DomNode, isDomNode } from "./dom.ts";
import { reveal } from "./invisible_text.ts";
import { activeRedactor } from "./redactor.ts";
import { type Print, printers } from "./printers.ts";
import { read, typeName } from "./show.ts";

const TAG_WIDTH = 160;

/** An element as its opening tag, and any other node by its name and text. */
function printNode(node: DomNode, print: Print): string {
  const { nodeName, localName, nodeValue } = node;
  if (!node.attributes) {
    return `[${nodeName}${nodeValue ? ` ${print(nodeValue, nodeName)}` : ""}]`;
  }
  let tag = `<${localName ?? nodeName}`;
  for (const [name, value] of attributesOf(node)) {
    if (tag.length > TAG_WIDTH) return `${tag} …>`;
    tag += value ? ` ${name}=${print(value, name)}` : ` ${name}`;
  }
  return `${tag}>`;
}

function readGetter(value: Keyed, key: string): unknown {
  // A platform's getter needs the instance itself, and on Bun one can hang on anything else.
  if (Symbol.toStringTag in value) return read(value, key);
  // A caching getter may define a permanent property on `this`, so try it on a child object first.
  const child: Keyed = Object.create(value);
  try {
    const result = child[key];
    if (result instanceof Promise) result.catch(() => {});
    if (result !== undefined && Reflect.ownKeys(child).length) return result;
  } catch { /* It needs the instance itself. */ }
  return read(value, key);
}

/** What the getters of a class give, for an instance that has no fields. */
function gettersOf(value: Keyed): Keyed {
  const values: Keyed = {}, before = snapshot(value);
  for (let p = value; (p = Object.getPrototypeOf(p));) {
    for (const key of Object.getOwnPropertyNames(p)) {
      const isGetter = Object.getOwnPropertyDescriptor(p, key)!.get;
      if (!isGetter || key in values) continue;
      values[key] = readGetter(value, key);
    }
  }
  before.restore();
  return values;
}

function printInstance(
  value: Keyed,
  tag: string,
  print: Print,
): string | Keyed {
  const around = (part: unknown) => `${typeName(value)}(${print(part)})`;
  if (tag === "Chain") return "[Chain]";
  if (isDomNode(value)) return printNode(value, print);
  if ("~standard" in value) {
    return `[${(value["~standard"] as Keyed)["vendor"]} schema]`;
  }
  if (typeof value["asymmetricMatch"] === "function") {
    const own = value["toAsymmetricMatcher"] ?? value["jasmineToString"];
    if (typeof own === "function") return String(own.call(value, print));
    // Jest's and Vitest's `objectContaining` and its like have only a name and a sample.
    if ("sample" in value) return `${value} ${print(value["sample"])}`;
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
  const description = descriptionOf(
    value,
    mayInspect ? (part) => print(part) : undefined,
  );
  if (description) {
    return description.isText
      ? `${description.value}`
      : around(description.value);
  }
  const getters = Object.keys(value).length ? {} : gettersOf(value);
  return Object.keys(getters).length ? getters : value;
}

/** Installs the optional parts of the printer. `failureOf` calls it and `assert` does not, so that a bundle with only `assert` stays small. */
export function printInstances(): void {
  printers.instance = printInstance;
  printers.text = reveal;
}

// Without a bundler to drop this call, `assert` prints as every other check does.
/* @__PURE__ */ printInstances();
