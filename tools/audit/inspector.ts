// What only V8 can tell.

import { type Runtime, Session } from "node:inspector";
import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";

/** The inspector of one thread, with answers at once. */
export interface Inspector {
  /**
   * A function's result, if V8 can get it with no change to older state. V8 also stops at much that is harmless, such as
   * reading an import, and it lets through `Object.freeze` and a write to a new view of an older buffer.
   */
  tryPurely(run: () => unknown): { value: unknown } | undefined;
  /** An object's private fields and internal slots, by name. */
  hiddenIn(object: object): Map<string, unknown>;
  /** The user's files that this thread has loaded, and in whose scripts `text` is not found. */
  filesWithout(text: string): string[];
  /** Lets go of the objects that were looked at. */
  release(): void;
}

interface Answer extends Partial<Runtime.GetPropertiesReturnType> {
  privateProperties?: Runtime.PropertyDescriptor[];
}

/** Connects to this thread's inspector, which on Deno takes `--allow-sys`. */
export function openInspector(copies: string[]): Inspector {
  if ("Bun" in globalThis) {
    throw new Error("Bun can only count runs. To watch them, use Node or Deno");
  }
  const session = new Session();
  session.connect();
  const objectGroup = "falsework", name = "__falseworkPassed";
  const passed: { value?: unknown } = {};
  Object.defineProperty(globalThis, name, { value: passed });

  function post<Result>(method: string, params: object): Result | undefined {
    // Deno has the answer at once, but holds it for the next tick: too late for a check.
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
    return post<Runtime.EvaluateReturnType>("Runtime.evaluate", {
      expression,
      objectGroup,
      silent: true,
      ...more,
    });
  }
  function valuesOf(remotes: Runtime.RemoteObject[]): unknown[] {
    const objectId = remotes.find(({ objectId }) => objectId)?.objectId;
    if (!objectId) {
      return remotes.map((one) => one.unserializableValue ?? one.value);
    }
    post("Runtime.callFunctionOn", {
      objectId,
      functionDeclaration: `(...all) => { ${name}.value = all }`,
      arguments: remotes.map(({ objectId, value, unserializableValue }) =>
        objectId ? { objectId } : { value: unserializableValue ?? value }
      ),
    });
    return passed.value as unknown[];
  }
  const scripts = new Map<string, string>();
  session.on(
    "Debugger.scriptParsed",
    ({ params }) => scripts.set(params.scriptId, params.url),
  );
  /** The runtime's functions and ours fill their variables at their first use, which no program leans on. */
  function isRuntime(fn: object, scriptId: string): boolean {
    if (!scripts.has(scriptId)) {
      // A script that stays unknown is the runtime's, which has no functions in another realm.
      scripts.set(scriptId, fn instanceof Function ? "ext:" : "");
      // Only the debugger tells the URLs of scripts, and it slows the program while it is on.
      post("Debugger.enable", {});
      post("Debugger.disable", {});
    }
    const url = scripts.get(scriptId)!;
    return /^(ext|node):|[/\\]@falsework[/\\]/.test(url) ||
      copies.some((root) => url.startsWith(`${root}src/`));
  }
  if (!evaluate(0, "0")) {
    throw new Error("the inspector does not answer at once");
  }

  return {
    tryPurely(run) {
      const answer = evaluate(run, `[${name}.value()]`, {
        throwOnSideEffect: true,
        timeout: 250,
      });
      if (!answer || answer.exceptionDetails) return undefined;
      return { value: (valuesOf([answer.result]) as unknown[][])[0]![0] };
    },
    hiddenIn(object) {
      const { privateProperties = [], internalProperties = [] } =
        post<Answer>("Runtime.getProperties", {
          objectId: evaluate(object, `${name}.value`)?.result.objectId,
          ownProperties: true,
          nonIndexedPropertiesOnly: true,
        }) ?? {};
      const place = internalProperties.find(({ name }) =>
        name === "[[FunctionLocation]]"
      )?.value?.value;
      if (place && isRuntime(object, place.scriptId)) return new Map();
      const slots = [...privateProperties, ...internalProperties].filter((
        { name, value },
      ) =>
        value &&
        !/^\[\[(Prototype|\w+Location|PrivateMethods|Entries)/.test(name)
      );
      const values = valuesOf(slots.map(({ value }) => value!));
      return new Map(slots.map(({ name }, i) => [name, values[i]]));
    },
    filesWithout(query) {
      post("Debugger.enable", {});
      const all = new Set<string>(), found = new Set<string>();
      for (const [scriptId, url] of scripts) {
        const file = url.startsWith("file:") ? fileURLToPath(url) : url;
        if (!isAbsolute(file) || /[/\\]node_modules[/\\]/.test(file)) continue;
        const answer = post<{ result: unknown[] }>("Debugger.searchInContent", {
          scriptId,
          query,
          caseSensitive: true,
        });
        // V8 gives no answer for a script that it has since collected.
        if (answer) (answer.result.length ? found : all).add(file);
      }
      post("Debugger.disable", {});
      return [...all].filter((file) => !found.has(file));
    },
    release() {
      passed.value = undefined;
      post("Runtime.releaseObjectGroup", { objectGroup });
    },
  };
}
