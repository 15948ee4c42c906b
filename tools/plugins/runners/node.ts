// A compiler such as tsx may get a module before us or after. If before, its source map leads to the author's text.

import Module, { type LoadHookSync } from "node:module";
import process from "node:process";
import { debugText } from "./explainer.ts";
import { HOOKS_URL, inDebugBuild } from "./hooks.ts";

const REGISTERED = Symbol.for("falsework.registered");

interface Compiling {
  _compile(code: string, path: string, ...rest: unknown[]): unknown;
}

/** Compilers that use `require.extensions`, such as ts-node, bypass the load hooks, but all call `Module.prototype._compile`. */
function hookCommonJs(): void {
  const prototype = Module.prototype as unknown as Compiling;
  const { _compile } = prototype;
  prototype._compile = function (code, path, ...rest) {
    return _compile.call(this, debugText(code, path) ?? code, path, ...rest);
  };
}

const load: LoadHookSync = (url, context, next) => {
  const loaded = next(url, context);
  // Node 22 runs an imported `.cts` without calling `_compile`, and with a `require` that lacks its cache.
  const isBypassing = loaded.format === "commonjs-typescript" &&
    parseInt(process.versions.node) < 24 &&
    [...context.conditions].includes("import");
  return isBypassing
    ? next(url, { ...context, format: "commonjs" })
    : inDebugBuild(url, loaded);
};

/** Has Node load the debug build of every module from now on. */
export function registerInNode(): void {
  if (REGISTERED in process) return;
  Reflect.set(process, REGISTERED, true);
  process.setSourceMapsEnabled(true);
  hookCommonJs();
  if (!Module.registerHooks) return Module.register(HOOKS_URL);
  Module.registerHooks({ load });
}
