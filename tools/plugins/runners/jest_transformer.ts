// Explains a file, then hands it to the project's own transformer.

import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import MagicString from "npm:magic-string@^1.4.5";
import { SITE_MARK } from "../../../src/report/site.ts";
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
  /** Ours: the author's text, where the source has been explained. */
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

/** Explained code has no types to speak of, so its check is skipped and the author's text is checked. */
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
      return { code, map: map && composed(map, oneLineDown(source, path)) };
    },
  };
}

function oneLineDown(source: string, path: string): object {
  return new MagicString(source).prepend("\n").generateMap({
    source: path,
    hires: "boundary",
  });
}

/** The places before what `explain` adds: the values after a site, the emptying of variables, and the way to a project's own assertion. */
const ADDED = new RegExp(
  String
    .raw`"${SITE_MARK}(?:\\.|[^"\\])*", |(?<=;)(?=(?:var )?_fw_*(?:\d+|call) = )|(?=\(\.\.\._fw_*calls\) =>)`,
  "g",
);

/** Keeps our code from showing as branches and statements that no test covers. */
function uncounted({ code, map }: Mapped, path: string): Mapped {
  const magic = new MagicString(code);
  for (const { index, 0: before } of code.matchAll(ADDED)) {
    magic.appendLeft(index + before.length, "/* istanbul ignore next */ ");
  }
  return {
    code: magic.toString(),
    map: composed(magic.generateMap({ source: path, hires: "boundary" }), map),
  };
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
  // Jest's worker outlives a change to a file in watch mode, but a test file's cache of sources does not.
  let run: unknown;

  function prepare(source: string, path: string, call: Call) {
    inner ??= name
      ? loadTransformer(name, innerOptions, call.config.rootDir)
      : { process: (code) => ({ code }) };
    if (run !== call.cacheFS) {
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
    run = call.cacheFS;
    let explained = wantsRelease(call.config)
      ? undefined
      : explainer.transform(source, path);
    if (explained?.map && call.instrument) {
      explained = uncounted(explained, path);
    }
    const innerCall: Call = {
      ...call,
      transformerConfig: innerOptions,
      ...explained && { written: source },
    };
    // One that adds coverage needs our map first, and then gives the map of both steps.
    const isCounted = explained && call.instrument && inner.canInstrument;
    const text = isCounted ? attachMap(explained!) : explained?.code ?? source;
    return {
      inner,
      text,
      map: isCounted ? undefined : explained?.map,
      innerCall,
    };
  }

  function finish(
    compiled: Mapped,
    ours: object | undefined,
    path: string,
  ): Mapped {
    if (!ours) return compiled;
    const { code, map } = detachMap(compiled.code, path);
    const both = composed(compiled.map ?? map, ours);
    return { code: attachMap({ code, map: both }), map: both };
  }

  return {
    get canInstrument() {
      return inner?.canInstrument ?? false;
    },
    getCacheKey(source, path, call) {
      const { inner, text, innerCall } = prepare(source, path, call);
      // What a call means can depend on other files, so the key holds the result.
      return createHash("sha256").update(JSON.stringify([
        explainer.cacheKey,
        path,
        source,
        text === source || text,
        call.instrument,
        call.supportsStaticESM,
        inner.getCacheKey?.(source, path, innerCall) ?? call.configString,
      ])).digest("hex").slice(0, 32);
    },
    process(source, path, call) {
      const { inner, text, map, innerCall } = prepare(source, path, call);
      if (!inner.process) {
        throw new Problem(
          `falsework: "${name}" cannot compile ${path} for require`,
        );
      }
      return finish(
        inner.process(text, path, innerCall),
        map,
        path,
      );
    },
    async processAsync(source, path, call) {
      const { inner, text, map, innerCall } = prepare(source, path, call);
      const step: Step<Mapped | Promise<Mapped>> = inner.processAsync ??
        inner.process!;
      return finish(
        await step.call(inner, text, path, innerCall),
        map,
        path,
      );
    },
  };
}
