// Every constructor of Deno, Node and Bun. A maker takes the class, and 1 or 2.

import { Buffer } from "node:buffer";
import crypto from "node:crypto";
import { createHistogram } from "node:perf_hooks";

const each = (names, make) =>
  Object.fromEntries(names.trim().split(/\s+/).map((name) => [name, make]));
const plain = (C) => new C();
const fromText = (C, n) => new C(`t${n}`);
const fromNumber = (C, n) => new C(n);
const event = (key, value = (n) => n) => (C, n) =>
  new C("e", { [key]: value(n) });
const locale = (n) => n === 1 ? "en" : "de";
const bytes = (n, size = 16) => new Uint8Array(size).fill(n);
const filled = (C, n) => {
  const buffer = new C(1);
  new Uint8Array(buffer)[0] = n;
  return buffer;
};
const changed = (value, change) => (change(value), value);
const TARGETS = [{}, { n: 1 }, { n: 2 }];
const SYMBOLS = [Symbol(), Symbol(), Symbol()];
const SETTLED = Promise.resolve();
const EMPTY_WASM = new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0]);

/** Alike ones are equal. */
export const BY_VALUE = {
  Object: (_, n) => ({ n }),
  Array: (C, n) => C.of(n),
  ...each("Number String Date", fromNumber),
  Boolean: (C, n) => new C(n === 1),
  BigInt: (C, n) => Object(C(n)),
  Symbol: (_, n) => Object(SYMBOLS[n]),
  Proxy: (C, n) => new C({ n }, {}),
  Map: (C, n) => new C([[1, n]]),
  Set: (C, n) => new C([n]),
  WeakRef: (C, n) => new C(TARGETS[n]),
  ...each(
    `RegExp Error EvalError RangeError ReferenceError SyntaxError TypeError URIError DOMException
    QuotaExceededError WebAssembly.CompileError WebAssembly.LinkError WebAssembly.RuntimeError
    WebAssembly.SuspendError Event URLSearchParams`,
    fromText,
  ),
  AggregateError: (C, n) => new C([n]),
  SuppressedError: (C, n) => new C(n, 0),
  ...each(
    `Int8Array Int16Array Int32Array Uint8Array Uint8ClampedArray Uint16Array Uint32Array
    Float16Array Float32Array Float64Array`,
    (C, n) => C.of(n),
  ),
  ...each("BigInt64Array BigUint64Array", (C, n) => C.of(BigInt(n))),
  ...each("ArrayBuffer SharedArrayBuffer", filled),
  DataView: (C, n) => new C(bytes(n).buffer),
  Buffer: (C, n) => C.from(`t${n}`),
  URL: (C, n) => new C(`https://example.com/${n}`),
  URLPattern: (C, n) => new C({ pathname: `/${n}` }),
  Headers: (C, n) => new C({ a: `${n}` }),
  FormData: (C, n) => changed(new C(), (form) => form.set("a", `${n}`)),
  Request: (C, n) => new C("https://example.com/", { headers: { a: `${n}` } }),
  Response: (C, n) => new C(null, { status: 200 + n }),
  AbortController: (C, n) => changed(new C(), (it) => it.abort(n)),
  AbortSignal: (C, n) => C.abort(n),
  CustomEvent: event("detail"),
  MessageEvent: event("data"),
  CloseEvent: event("code"),
  ErrorEvent: event("lineno"),
  ProgressEvent: event("loaded"),
  PromiseRejectionEvent: (C, n) => new C("e", { promise: SETTLED, reason: n }),
  TextDecoder: (C, n) => new C("utf-8", { fatal: n === 1 }),
  TextEncoder: (C, n) => Object.assign(new C(), { n }),
  ...each(
    "ByteLengthQueuingStrategy CountQueuingStrategy",
    (C, n) => new C({ highWaterMark: n }),
  ),
  ...each("DOMPoint DOMPointReadOnly DOMRect DOMRectReadOnly", fromNumber),
  ...each("DOMMatrix DOMMatrixReadOnly", (C, n) => new C([n, 0, 0, 1, 0, 0])),
  DOMQuad: (C, n) => new C({ x: n }),
  ImageData: (C, n) => new C(new Uint8ClampedArray(4).fill(n), 1),
  PerformanceMark: (_, n) => performance.mark("m", { startTime: 1, detail: n }),
  PerformanceMeasure: (_, n) => performance.measure("m", { start: 0, end: n }),
  ...each(
    `Intl.Collator Intl.DateTimeFormat Intl.DurationFormat Intl.ListFormat Intl.Locale
    Intl.NumberFormat Intl.PluralRules Intl.RelativeTimeFormat Intl.Segmenter`,
    (C, n) => new C(locale(n)),
  ),
  "Intl.DisplayNames": (C, n) => new C(locale(n), { type: "region" }),
  ...each("Temporal.Duration Temporal.PlainTime", fromNumber),
  ...each(
    "Temporal.PlainDate Temporal.PlainDateTime",
    (C, n) => new C(2000, 1, n),
  ),
  ...each(
    "Temporal.PlainMonthDay Temporal.PlainYearMonth",
    (C, n) => new C(1, n),
  ),
  ...each(
    "Temporal.Instant Temporal.ZonedDateTime",
    (C, n) => new C(BigInt(n), "UTC"),
  ),
  "assert.AssertionError": (C, n) => new C({ message: "m", actual: n }),
  "crypto.KeyObject": (_, n) => crypto.createSecretKey(bytes(n)),
  "events.EventEmitter": (C, n) => new C().setMaxListeners(n),
  "net.BlockList": (C, n) =>
    changed(new C(), (list) => list.addAddress(`192.0.2.${n}`)),
  "net.SocketAddress": (C, n) => new C({ address: `192.0.2.${n}` }),
  "url.Url": (C, n) => changed(new C(), (url) => url.pathname = `/${n}`),
  "util.MIMEType": (C, n) => new C(`text/t${n}`),
  "util.MIMEParams": (C, n) => changed(new C(), (it) => it.set("a", `${n}`)),
};

/** Their state cannot be read, so even alike ones differ. */
export const ONLY_ITSELF = {
  Function: (C, n) => new C(`return ${n}`),
  Promise: (C, n) => C.resolve(n),
  Iterator: (_, n) => [n].values(),
  FinalizationRegistry: (C) => new C(() => {}),
  ...each(
    `WeakMap WeakSet DisposableStack AsyncDisposableStack ShadowRealm EventTarget FileReader
    HTMLRewriter ReadableStream WritableStream TransformStream TextDecoderStream TextEncoderStream
    async_hooks.AsyncLocalStorage stream.Stream stream.Readable stream.Writable stream.Duplex
    stream.Transform stream.PassThrough string_decoder.StringDecoder v8.Serializer v8.GCProfiler
    v8.DefaultSerializer zlib.Deflate zlib.DeflateRaw zlib.Gunzip zlib.Gzip zlib.Inflate
    zlib.InflateRaw zlib.Unzip zlib.BrotliCompress zlib.BrotliDecompress zlib.ZstdCompress
    zlib.ZstdDecompress`,
    plain,
  ),
  MessageChannel: (C) => changed(new C(), ({ port1 }) => port1.close()),
  MessagePort: () => changed(new MessageChannel().port1, (it) => it.close()),
  ...each(
    "PerformanceObserver perf_hooks.PerformanceObserver",
    (C) => new C(() => {}),
  ),
  Blob: (C, n) => new C([`${n}`]),
  File: (C, n) => new C([`${n}`], "f", { lastModified: 0 }),
  ...each("CompressionStream DecompressionStream", (C) => new C("gzip")),
  ReadableStreamDefaultReader: (C) => new C(new ReadableStream()),
  ReadableStreamBYOBReader: (C) => new C(new ReadableStream({ type: "bytes" })),
  WritableStreamDefaultWriter: (C) => new C(new WritableStream()),
  OffscreenCanvas: (C, n) => new C(n, n),
  "WebAssembly.Module": (C) => new C(EMPTY_WASM),
  "WebAssembly.Instance": (C) => new C(new WebAssembly.Module(EMPTY_WASM)),
  "WebAssembly.Memory": (C, n) => new C({ initial: n }),
  "WebAssembly.Table": (C, n) => new C({ initial: n, element: "anyfunc" }),
  "WebAssembly.Global": (C, n) => new C({ value: "i32" }, n),
  "WebAssembly.Tag": (C) => new C({ parameters: [] }),
  "WebAssembly.Exception": (C) =>
    new C(new WebAssembly.Tag({ parameters: [] }), []),
  "WebAssembly.Suspending": (C) => new C(() => {}),
  ...each("async_hooks.AsyncResource vm.Script", fromText),
  "events.EventEmitterAsyncResource": (C) => new C({ name: "e" }),
  "crypto.Hash": (_, n) => crypto.createHash("sha256").update(`${n}`),
  "crypto.Hmac": (_, n) => crypto.createHmac("sha256", `${n}`),
  "crypto.Sign": (_, n) => crypto.createSign("sha256").update(`${n}`),
  "crypto.Verify": (_, n) => crypto.createVerify("sha256").update(`${n}`),
  "crypto.Cipheriv": (_, n) =>
    crypto.createCipheriv("aes-128-cbc", bytes(n), bytes(0)),
  "crypto.Decipheriv": (_, n) =>
    crypto.createDecipheriv("aes-128-cbc", bytes(n), bytes(0)),
  "crypto.ECDH": (C) => changed(new C("prime256v1"), (it) => it.generateKeys()),
  "crypto.DiffieHellmanGroup": () => crypto.getDiffieHellman("modp14"),
  "crypto.DiffieHellman": () =>
    crypto.createDiffieHellman(crypto.getDiffieHellman("modp14").getPrime()),
  "perf_hooks.Histogram": (_, n) =>
    changed(createHistogram(), (it) => it.record(n)),
  ...each(
    "v8.Deserializer v8.DefaultDeserializer",
    (C, n) => new C(Buffer.from([n])),
  ),
};

/** Made only by the platform, by I/O or asynchronously, without state, deprecated or experimental. Every `GPU…` class is too. */
export const NOT_BUILT = Object.keys(each(`
  BroadcastChannel BuildError BuildMessage Cache CacheStorage Crypto CryptoKey EventSource ImageBitmap
  ImageBitmapRenderingContext Location Lock LockManager Navigator NavigatorUAData Performance
  PerformanceEntry PerformanceObserverEntryList PerformanceResourceTiming PerformanceServerTiming
  PerformanceTiming ReadableByteStreamController ReadableStreamBYOBRequest
  ReadableStreamDefaultController ResolveError ResolveMessage Storage SubtleCrypto
  TransformStreamDefaultController WebSocket Window Worker WritableStreamDefaultController
  crypto.Certificate crypto.X509Certificate net.Server net.Socket net.Stream assert.Assert assert.CallTracker
  buffer.SlowBuffer crypto.Cipher crypto.Decipher perf_hooks.PerformanceNodeTiming vm.Module
  vm.SourceTextModule vm.SyntheticModule zlib.ZipBuffer zlib.ZipEntry zlib.ZipFile
`));
