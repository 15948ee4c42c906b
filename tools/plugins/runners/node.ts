// Node and its compilers read a module in several ways, and each is given the build's text.

import { Buffer } from "node:buffer";
import fs from "node:fs";
import Module from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { tryReadText } from "../../project/files.ts";
import { explainer, HOOKS_URL } from "./hooks.ts";

const REGISTERED = Symbol.for("falsework.registered");

/** Runs `work` with the next read of one file answered by `text`. It is given a function to call that off. */
function answering<T>(
  path: string,
  text: string,
  work: (stop: () => void) => T,
): T {
  const { readFileSync } = fs;
  const answer = new Proxy(readFileSync, {
    apply(read, self, args) {
      const [file, encoding] = args;
      if (file !== path) return Reflect.apply(read, self, args);
      stop();
      return encoding ? text : Buffer.from(text);
    },
  });
  function stop(): void {
    if (fs.readFileSync === answer) fs.readFileSync = readFileSync;
  }
  fs.readFileSync = answer;
  try {
    return work(stop);
  } finally {
    stop();
  }
}

interface Loading {
  load(path: string): void;
  _compile(code: string, ...rest: unknown[]): unknown;
}

/** The compilers that extend `require` read the file themselves, so the read is what is hooked. */
function hookRequire(): void {
  const prototype = Module.prototype as unknown as Loading;
  const { load } = prototype;
  prototype.load = function (path) {
    const text = explainer.load(path);
    if (text === undefined) return load.call(this, path);
    const written = tryReadText(path), compile = this._compile;
    answering(path, text, (stop) => {
      // Node has read a module that is imported already, to find its exports.
      this._compile = function (code, ...rest) {
        stop();
        Reflect.deleteProperty(this, "_compile");
        const isAsWritten =
          code.replace(/^\ufeff/, "") === written?.replace(/^\ufeff/, "");
        return compile.call(this, isAsWritten ? text : code, ...rest);
      };
      load.call(this, path);
    });
  };
}

/** The build's text of a file that one of Node's own modules is loading, and not the program reading. */
function textFor(file: unknown, loader: string): string | undefined {
  if (!(file instanceof URL)) return undefined;
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 5;
  const { stack } = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  return `${stack}`.includes(`node:internal/modules/${loader}:`)
    ? explainer.load(fileURLToPath(file))
    : undefined;
}

/** Where there is `registerHooks`, tsx's hook reads CommonJS by itself. */
function hookReadsOfHooks(): void {
  fs.readFileSync = new Proxy(fs.readFileSync, {
    apply(read, self, args) {
      const text = args[1] === "utf8" &&
        textFor(args[0], "customization_hooks");
      return text || Reflect.apply(read, self, args);
    },
  });
  Module.syncBuiltinESMExports();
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
      const text = textFor(file, "esm/load");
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
  if ("registerHooks" in Module) hookReadsOfHooks();
  else hookRequiredImports();
}
