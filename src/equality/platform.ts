// The platform's classes. One that is listed here compares by its public
// meaning. Any other equals only itself, so a new one can never pass wrongly.

import { snapshot } from "./snapshot.ts";
import type { Keyed, Reading } from "./types.ts";
import { ITEMS } from "./views.ts";

const ERROR_PARTS = ["name", "message", "cause", "errors"];
// Where an error was made, under each engine's names for it.
const ERROR_PLACE =
  /^(stack|(original)?(line|column)(Number)?|sourceURL|fileName)$/i;

function errorKeys(error: object): PropertyKey[] {
  return Reflect.ownKeys(error).filter((key) =>
    typeof key === "symbol" || !ERROR_PARTS.includes(key) && key !== "stack" &&
      (Object.prototype.propertyIsEnumerable.call(error, key) ||
        !ERROR_PLACE.test(key))
  );
}

function noKeys(): PropertyKey[] {
  return [];
}

function byContent(content: (value: never) => unknown): Reading {
  return { kind: "value", content };
}

// Web classes keep their internals under symbols, so only strings count.
function web(content: (value: never) => unknown): Reading {
  return { kind: "value", content, keys: Object.keys };
}

/** The classes that are compared by these getters. */
const ATTRIBUTES: Record<string, string> = {
  Request:
    "method url headers body bodyUsed signal redirect cache credentials mode integrity keepalive referrer referrerPolicy",
  Response: "status statusText type url redirected headers body bodyUsed",
  AbortController: "signal",
  AbortSignal: "aborted reason",
  TextEncoder: "encoding",
  TextDecoder: "encoding fatal ignoreBOM",
  ByteLengthQueuingStrategy: "highWaterMark",
  CountQueuingStrategy: "highWaterMark",
  URLPattern: "protocol username password hostname port pathname search hash",
  DOMPointReadOnly: "x y z w",
  DOMRectReadOnly: "x y width height",
  DOMQuad: "p1 p2 p3 p4",
  ImageData: "width height colorSpace data",
  PerformanceEntry: "name entryType startTime duration",
  SocketAddress: "address port family flowlabel",
  BlockList: "rules",
};

function attributes(names: string): Reading {
  const getters = names.split(" ");
  const keys = (value: object) =>
    Object.keys(value).filter((key) => !getters.includes(key));
  return { kind: "object", getters, keys };
}

interface KeyObject {
  type: string;
  export(options?: object): Uint8Array;
}

function keyMaterial(key: KeyObject): unknown {
  const type = key.type === "public" ? "spki" : "pkcs8";
  // Node caches details on the KeyObject as it exports, and the snapshot undoes that.
  const before = snapshot(key);
  const bytes = key.type === "secret"
    ? key.export()
    : key.export({ type, format: "der" });
  before.restore();
  return new Uint8Array(bytes);
}

/** How a platform class is read, if its state can be. */
export function platformReading(name: string): Reading | undefined {
  switch (name) {
    case "Array":
      return { kind: "array" };
    case "TypedArray":
      // A Buffer's `parent` and `offset` tell where in a shared pool it lies.
      return { kind: "bytes", keys: noKeys, ignored: ["parent", "offset"] };
    case "Map":
      return { kind: "map", ignored: ["size"] };
    case "Set":
      return { kind: "set", ignored: ["size"] };
    case "Error":
      return { kind: "object", keys: errorKeys, getters: ERROR_PARTS };
    case "Date":
    case "Number":
    case "String":
    case "Boolean":
    case "BigInt":
    case "Symbol":
      return byContent((value: object) => value.valueOf());
    case "RegExp":
      return byContent((re: RegExp) => `/${re.source}/${re.flags}`);
    case "WeakRef":
      return byContent((ref: WeakRef<object>) => ref.deref());
    case "ArrayBuffer":
    case "SharedArrayBuffer":
      return byContent((buffer: ArrayBuffer) => new Uint8Array(buffer));
    case "DataView":
      return byContent((view: DataView) =>
        new Uint8Array(view.buffer, view.byteOffset, view.byteLength)
      );
    case "Headers":
    case "FormData":
    case "MIMEParams":
      return web((entries: Iterable<unknown>) => [...entries]);
    case "URL":
    case "URLSearchParams":
    case "Intl.Locale":
    case "MIMEType":
    case "X509Certificate":
      return web(String);
    case "Segments":
      return { kind: "object", keys: Object.keys, getters: [ITEMS] };
    case "KeyObject":
      return { ...attributes("type"), keys: noKeys, secret: keyMaterial };
    case "Event":
      return {
        ...attributes(
          "type bubbles cancelable composed defaultPrevented target",
        ),
        ignored: ["timeStamp"],
      };
    case "DOMMatrixReadOnly":
      return web((matrix: { toFloat64Array(): unknown }) =>
        matrix.toFloat64Array()
      );
  }
  if (Object.hasOwn(ATTRIBUTES, name)) return attributes(ATTRIBUTES[name]!);
  if (name.startsWith("Temporal.")) return web(String);
  if (name.startsWith("Intl.")) {
    return web((format: Intl.Collator) => format.resolvedOptions());
  }
  return undefined;
}

/** Known by their tag alone, as they have no constructor or may come from another realm. */
const OPAQUE =
  /^(Promise|Weak(Map|Set)|FinalizationRegistry|Blob|CryptoKey|(Read|Writ)ableStream|(Async)?Generator|(.+ )?(Async)?Iterator( Helper)?)$/;

/** The classes of `node:` modules that keep state where no key shows it. */
const NODE_CLASSES: Record<string, string> = {
  async_hooks: "AsyncLocalStorage AsyncResource",
  crypto:
    "Cipheriv Decipheriv DiffieHellman DiffieHellmanGroup ECDH Hash Hmac KeyObject Sign Verify X509Certificate",
  net: "BlockList SocketAddress",
  perf_hooks: "PerformanceObserver",
  stream: "Stream",
  string_decoder: "StringDecoder",
  util: "MIMEParams MIMEType",
  v8: "Deserializer GCProfiler Serializer",
  vm: "Script",
};

interface PlatformGlobals {
  process?: { getBuiltinModule?(name: string): Keyed };
  Deno?: Keyed;
}

function isNative(value: unknown): boolean {
  return typeof value === "function" &&
    /\[native code\]\s*}$/.test(Function.prototype.toString.call(value));
}

// Deno and Node write many of their classes in JavaScript. Unlike a program's
// globals, theirs are not enumerable.
function isProvided(name: string, prototype: object): boolean {
  const host = globalThis as PlatformGlobals & Keyed;
  const isAt = (holder: Keyed | undefined, key: string) =>
    (holder?.[key] as Keyed | undefined)?.["prototype"] === prototype;
  const isListed = Object.prototype.propertyIsEnumerable.call(host, name);
  if (!isListed && isAt(host, name) || isAt(host.Deno, name)) return true;
  if (prototype === Object.getPrototypeOf(Int8Array.prototype)) return true;
  // The class behind an export can have a longer name, such as Deno's `ECDHImpl`.
  return Object.entries(NODE_CLASSES).some(([module, exports]) =>
    exports.split(" ").some((key) =>
      name.startsWith(key) &&
      isAt(host.process?.getBuiltinModule?.(`node:${module}`), key)
    )
  );
}

/**
 * The name of the platform class that has this prototype, or "" for a user's.
 * It does not use `instanceof`, which is blind to other realms.
 */
export function platformName(prototype: object): string {
  const own = (key: PropertyKey): unknown =>
    Object.getOwnPropertyDescriptor(prototype, key)?.value;
  const tag = own(Symbol.toStringTag), type = own("constructor");
  const isTagged = typeof tag === "string";
  if (isTagged && (OPAQUE.test(tag) || platformReading(tag))) return tag;
  if (typeof type !== "function" || type.prototype !== prototype) {
    return isNative(own("containing")) ? "Segments" : "";
  }
  const name: unknown = type.name;
  if (typeof name !== "string") return "";
  // A Proxy of a class also prints as native code, but without the class's name.
  // QuickJS does print the name, so the text counts only if it differs from that of a Proxy.
  const text = Function.prototype.toString.call(type);
  const isBuiltIn = isNative(type) && text.includes(`function ${name}(`) &&
    text !== Function.prototype.toString.call(new Proxy(type, {}));
  return isBuiltIn || isProvided(name, prototype) ? name : "";
}
