// The parts of the tools that take long to load, and that a warm start does without.

import Module, { type ResolveHookSync } from "node:module";
import { extname } from "node:path";
import type * as audit from "./audit.ts";
import type * as recorder from "./recorder.ts";
import type * as resolver from "./resolver.ts";
import type * as transform from "./transform.ts";

const require = Module.createRequire(import.meta.url);
/** `Problem` is tested with `instanceof`, so its module must be loaded only once. */
const SHARED = /\/project\/problem\.\w+$/;

/** Whether one of these parts is being loaded. Our load hooks see those modules too, and must not transform them. */
export let isLoadingTool = false;

/** `require` fails on a module that the program is in the middle of importing, so a query gives us separate instances. */
const resolve: ResolveHookSync = (specifier, context, next) => {
  const found = next(specifier, context), { url } = found;
  const isImport = [...context.conditions].includes("import");
  return isImport && url.startsWith("file:") && !SHARED.test(url)
    ? { ...found, url: `${url}?falsework` }
    : found;
};

function onDemand<Exports>(name: string): () => Exports {
  let exports: Exports | undefined;
  return () => {
    if (exports) return exports;
    const hooks = Module.registerHooks?.({ resolve });
    try {
      isLoadingTool = true;
      return exports = require(name + extname(import.meta.url)) as Exports;
    } finally {
      isLoadingTool = false;
      hooks?.deregister();
    }
  };
}

export const loadTransform: () => typeof transform = onDemand("./transform");
export const loadResolver: () => typeof resolver = onDemand("./resolver");
export const loadAudit: () => typeof audit = onDemand("./audit");
export const loadRecorder: () => typeof recorder = onDemand("./recorder");
