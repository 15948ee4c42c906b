// Explains a file, then hands it to the project's own transformer.

import { createRequire } from "node:module";
import MagicString from "npm:magic-string@^1.4.5";
import { SITE_MARK } from "../../../src/report/site.ts";
import { keyFor } from "../../cache/transformer.ts";
import { Problem } from "../../project/problem.ts";
import type { JestOptions } from "../options.ts";
import {
  attachMap,
  composed,
  detachMap,
  Explainer,
  type Mapped,
} from "./explainer.ts";
import {
  findModule,
  isIn,
  mapped,
  type Project,
  wantsRelease,
} from "./jest_config.ts";
import { nodeResolver } from "./node_resolver.ts";

interface Call {
  config: Project;
  configString: string;
  instrument: boolean;
  collectCoverage?: boolean;
  coverageProvider?: string;
  supportsStaticESM: boolean;
  transformerConfig: unknown;
  cacheFS: unknown;
  /** Added by us: the original source, where the text that is passed on has been explained. */
  written?: string;
}

type Step<Result> = (source: string, path: string, call: Call) => Result;

interface Transformer {
  canInstrument?: boolean;
  getCacheKey?: Step<string>;
  process?: Step<Mapped>;
  processAsync?: Step<Promise<Mapped>>;
  createTransformer?(options: unknown): Transformer;
}

function loadTransformer(
  name: string,
  options: unknown,
  rootDir: string,
): Transformer {
  const path = findModule(name, rootDir);
  if (!path) {
    throw new Problem(
      `falsework: cannot find the transformer "${name}" from ${rootDir}`,
    );
  }
  const exported = createRequire(path)(path);
  const given: Transformer = exported.default ?? exported;
  const transformer = given.createTransformer?.(options) ?? given;
  if (!transformer.process && !transformer.processAsync) {
    throw new Problem(
      `falsework: cannot wrap "${name}", which gives no transformer at once`,
    );
  }
  return isIn("ts-jest", path)
    ? checkingTypesAsWritten(transformer)
    : transformer;
}

/** Has ts-jest type-check the original source, and compile the explained code under `@ts-nocheck`, since that is not well typed. */
function checkingTypesAsWritten(tsJest: Transformer): Transformer {
  return {
    getCacheKey: (...args) => tsJest.getCacheKey!(...args),
    process(source, path, call) {
      const { written } = call;
      if (written === undefined) return tsJest.process!(source, path, call);
      // The first time that it meets a file, ts-jest compiles what is on disk.
      tsJest.process!(written, path, call);
      const compiled = tsJest.process!(
        `// @ts-nocheck\n${source.replace(/^#!/, "//")}`,
        path,
        call,
      );
      // Last, so that the compiler keeps this text for the files that import it.
      tsJest.process!(written, path, call);
      const { code, map } = detachMap(compiled.code, path);
      const shifted = new MagicString(source).prepend("\n");
      return { code, map: map && composed(map, mapOf(shifted, path)) };
    },
  };
}

function mapOf(magic: MagicString, path: string): object {
  return magic.generateMap({ source: path, hires: "boundary" });
}

/** Ends just before each piece that `explain` adds: the values after a site string, the reset of its temporaries, and the wrapper of a project's own assertion. */
const ADDED = new RegExp(
  String
    .raw`"${SITE_MARK}(?:\\.|[^"\\])*", |(?<=;)(?=(?:var )?_fw_*(?:\d+|call) = )|(?=\(\.\.\._fw_*calls\) =>)`,
  "g",
);

/** Keeps our code from showing as branches and statements that no test covers. */
function withIstanbulIgnores({ code, map }: Mapped, path: string): Mapped {
  const magic = new MagicString(code);
  for (const { index, 0: before } of code.matchAll(ADDED)) {
    magic.appendLeft(index + before.length, "/* istanbul ignore next */ ");
  }
  return { code: magic.toString(), map: composed(mapOf(magic, path), map) };
}

/** The transformer for an entry of Jest's `transform`. */
export function transformerFor(
  { transformer = "babel-jest", ...options }: JestOptions,
): Transformer {
  const [name, innerOptions = {}] = Array.isArray(transformer)
    ? transformer
    : [transformer];
  let explainer = new Explainer(options, { inlines: false });
  let inner: Transformer | undefined;
  // In watch mode a Jest worker outlives edits, but `cacheFS` is new for each test file. A new one resets the explainer.
  let cacheFS: unknown;

  function prepare(source: string, path: string, call: Call) {
    inner ??= name
      ? loadTransformer(name, innerOptions, call.config.rootDir)
      : { process: (code) => ({ code }) };
    if (cacheFS !== call.cacheFS) {
      // V8 would count the branches that explaining adds, and has no way to be told not to.
      const isCountedByV8 = call.collectCoverage &&
        call.coverageProvider === "v8";
      explainer = new Explainer(
        isCountedByV8 ? { ...options, explain: false } : options,
        {
          inlines: false,
          host: nodeResolver((name) => mapped(name, call.config)),
        },
      );
    }
    cacheFS = call.cacheFS;
    let explained = wantsRelease(call.config)
      ? undefined
      : explainer.transform(source, path);
    if (explained?.map && call.instrument) {
      explained = withIstanbulIgnores(explained, path);
    }
    const innerCall: Call = {
      ...call,
      transformerConfig: innerOptions,
      ...explained && { written: source },
    };
    // A transformer that instruments for coverage needs our map inline, and returns the map of both steps.
    const isCounted = explained && call.instrument && inner.canInstrument;
    const text = isCounted ? attachMap(explained!) : explained?.code ?? source;
    function finish(compiled: Mapped): Mapped {
      if (isCounted || !explained?.map) return compiled;
      const { code, map } = detachMap(compiled.code, path);
      const both = composed(compiled.map ?? map, explained.map);
      return { code: attachMap({ code, map: both }), map: both };
    }
    return { inner, text, innerCall, finish };
  }

  return {
    get canInstrument() {
      return inner?.canInstrument ?? false;
    },
    getCacheKey(source, path, call) {
      const { inner, text, innerCall } = prepare(source, path, call);
      // What a call means can depend on other files, so the key holds the result.
      return keyFor(
        explainer.build.cacheKey,
        path,
        source,
        text === source || text,
        call.instrument,
        call.supportsStaticESM,
        inner.getCacheKey?.(source, path, innerCall) ?? call.configString,
      );
    },
    process(source, path, call) {
      const { inner, text, innerCall, finish } = prepare(source, path, call);
      if (!inner.process) {
        throw new Problem(
          `falsework: "${name}" cannot compile ${path} for require`,
        );
      }
      return finish(inner.process(text, path, innerCall));
    },
    async processAsync(source, path, call) {
      const { inner, text, innerCall, finish } = prepare(source, path, call);
      const step: Step<Mapped | Promise<Mapped>> = inner.processAsync ??
        inner.process!;
      return finish(await step.call(inner, text, path, innerCall));
    },
  };
}
