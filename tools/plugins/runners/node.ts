// Node reads a module in one of three ways, and each is given the build's text.

import { Buffer } from "node:buffer";
import fs from "node:fs";
import Module from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { explainer, HOOKS_URL } from "./hooks.ts";

const REGISTERED = Symbol.for("falsework.registered");

/** Node's loader and the compilers that extend it all start by reading the file, so that one read is answered. */
function hookRequire(): void {
  const load = Reflect.get(Module.prototype, "load");
  Reflect.set(Module.prototype, "load", function (this: Module, path: string) {
    const text = explainer.load(path);
    if (text === undefined) return load.call(this, path);
    const { readFileSync } = fs;
    const restore = () => fs.readFileSync = readFileSync;
    fs.readFileSync = new Proxy(readFileSync, {
      apply(read, self, args) {
        if (args[0] !== path) return Reflect.apply(read, self, args);
        restore();
        return args[1] ? text : Buffer.from(text);
      },
    });
    try {
      return load.call(this, path);
    } finally {
      restore();
    }
  });
}

function isCalledByLoader(): boolean {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 5;
  const { stack } = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  return `${stack}`.includes("node:internal/modules/esm/load:");
}

/**
 * Before `registerHooks`, what a required ES module imports passes no hook, and
 * Mocha requires its test files. Opening the file is the only step within reach.
 */
function hookRequiredImports(): void {
  let folder: string | undefined, count = 0;
  process.on(
    "exit",
    () => folder && fs.rmSync(folder, { recursive: true, force: true }),
  );
  fs.openSync = new Proxy(fs.openSync, {
    apply(open, self, [file, ...rest]) {
      const text = file instanceof URL && isCalledByLoader() &&
        explainer.load(fileURLToPath(file));
      if (text) {
        folder ??= fs.mkdtempSync(join(tmpdir(), "falsework-"));
        file = join(folder, `${count++}`);
        fs.writeFileSync(file, text);
      }
      return Reflect.apply(open, self, [file, ...rest]);
    },
  });
}

/** Has Node load the debug build of every module from now on. */
export function registerInNode(): void {
  if (REGISTERED in process) return;
  Reflect.set(process, REGISTERED, true);
  process.setSourceMapsEnabled(true);
  Module.register(HOOKS_URL);
  hookRequire();
  if (!("registerHooks" in Module)) hookRequiredImports();
}
