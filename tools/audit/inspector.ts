// Synchronous queries to this thread's V8 inspector, for what JavaScript cannot see: private fields, closures and side effects.

import { type Runtime, Session } from "node:inspector";
import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";

interface Answer extends Partial<Runtime.GetPropertiesReturnType> {
  privateProperties?: Runtime.PropertyDescriptor[];
}

/** The global through which values pass to and from the inspector's expressions. */
const SLOT = "__falseworkPassed";
const objectGroup = "falsework", passed: { value?: unknown } = {};
/** The URL of each script, by its id. */
const scripts = new Map<string, string>();
let session: Session, ownRoots: string[];

/** Connects to this thread's inspector, which on Deno takes `--allow-sys`. `copies` are the root URLs of this package. */
export function connectInspector(copies: string[]): void {
  if ("Bun" in globalThis) {
    throw new Error("Bun can only count runs. To watch them, use Node or Deno");
  }
  ownRoots = copies;
  session = new Session();
  session.connect();
  session.on(
    "Debugger.scriptParsed",
    ({ params }) => scripts.set(params.scriptId, params.url),
  );
  Object.defineProperty(globalThis, SLOT, { value: passed });
  if (!evaluate(0, "0")) {
    throw new Error("the inspector does not answer at once");
  }
}

function post<Result>(method: string, params: object): Result | undefined {
  // Deno computes the reply synchronously, but delivers it by `process.nextTick`: too late for a check.
  const { nextTick } = process, held: (() => void)[] = [];
  let answer: unknown;
  process.nextTick = (deliver: () => void) => void held.push(deliver);
  try {
    session.post(method, params, (_, result) => answer = result);
  } finally {
    process.nextTick = nextTick;
  }
  held.forEach((deliver) => deliver());
  return answer as Result;
}

function evaluate(value: unknown, expression: string, more?: object) {
  passed.value = value;
  const params = { expression, objectGroup, silent: true, ...more };
  return post<Runtime.EvaluateReturnType>("Runtime.evaluate", params);
}

function valuesOf(remotes: Runtime.RemoteObject[]): unknown[] {
  const values = remotes.map((one) => one.unserializableValue ?? one.value);
  const objectId = remotes.find(({ objectId }) => objectId)?.objectId;
  if (!objectId) return values;
  post("Runtime.callFunctionOn", {
    objectId,
    functionDeclaration: `(...all) => { ${SLOT}.value = all }`,
    arguments: remotes.map(({ objectId }, i) =>
      objectId ? { objectId } : { value: values[i] }
    ),
  });
  return passed.value as unknown[];
}

/** Whether a function is the runtime's or this package's. Those initialise variables lazily, which is no effect of the program's. */
function isInternal(fn: object, scriptId: string): boolean {
  if (!scripts.has(scriptId)) {
    // A script that the debugger does not list is the runtime's, unless `fn` is from another realm.
    scripts.set(scriptId, fn instanceof Function ? "ext:" : "");
    // Only the debugger reports the URLs of scripts, and it slows the program while it is on.
    post("Debugger.enable", {});
    post("Debugger.disable", {});
  }
  const url = scripts.get(scriptId)!;
  return /^(ext|node):|[/\\]@falsework[/\\]/.test(url) ||
    ownRoots.some((root) => url.startsWith(`${root}src/`));
}

/**
 * Calls `run` under V8's `throwOnSideEffect`; nothing if V8 aborts it. V8 also aborts at much that is harmless, such as
 * reading an import, and it allows `Object.freeze` and a write to an existing buffer through a new view.
 */
export function tryPurely(run: () => unknown): { value: unknown } | undefined {
  const limits = { throwOnSideEffect: true, timeout: 250 };
  const answer = evaluate(run, `[${SLOT}.value()]`, limits);
  if (!answer || answer.exceptionDetails) return undefined;
  return { value: (valuesOf([answer.result]) as unknown[][])[0]![0] };
}

/** An object's private fields and internal slots, by name: `#count`, `[[Scopes]]`. */
export function hiddenIn(object: object): Map<string, unknown> {
  const { privateProperties = [], internalProperties = [] } =
    post<Answer>("Runtime.getProperties", {
      objectId: evaluate(object, `${SLOT}.value`)?.result.objectId,
      ownProperties: true,
      nonIndexedPropertiesOnly: true,
    }) ?? {};
  const place = internalProperties.find(({ name }) =>
    name === "[[FunctionLocation]]"
  )?.value?.value;
  if (place && isInternal(object, place.scriptId)) return new Map();
  const skipped = /^\[\[(Prototype|\w+Location|PrivateMethods|Entries)/;
  const slots = [...privateProperties, ...internalProperties]
    .filter(({ name, value }) => value && !skipped.test(name));
  const values = valuesOf(slots.map(({ value }) => value!));
  return new Map(slots.map(({ name }, i) => [name, values[i]]));
}

/** The user's files that this thread has loaded, and whose scripts do not contain `query`. */
export function filesWithout(query: string): string[] {
  post("Debugger.enable", {});
  const lacking = new Set<string>(), found = new Set<string>();
  for (const [scriptId, url] of scripts) {
    const file = url.startsWith("file:") ? fileURLToPath(url) : url;
    if (!isAbsolute(file) || /[/\\]node_modules[/\\]/.test(file)) continue;
    const answer = post<{ result: unknown[] }>("Debugger.searchInContent", {
      scriptId,
      query,
      caseSensitive: true,
    });
    // V8 gives no answer for a script that has been garbage-collected.
    if (answer) (answer.result.length ? found : lacking).add(file);
  }
  post("Debugger.disable", {});
  return [...lacking].filter((file) => !found.has(file));
}

/** Drops the inspector's references to the program's objects, so that they can be garbage-collected. */
export function releaseObjects(): void {
  passed.value = undefined;
  post("Runtime.releaseObjectGroup", { objectGroup });
}
