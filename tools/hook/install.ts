// The hook's entry, which runs in each thread before the program. `bundle.ts` joins it with its imports.

import { hookChildren } from "./children.ts";
import { hookCommonJs } from "./commonjs.ts";
import type { Context, Thread } from "./context.ts";
import { hookLoads } from "./loader.ts";
import { EXPLAINED_CALL, importedBy, unpackTable } from "./table.ts";
import { adoptEntry, hookWorkers } from "./workers.ts";

/** Hooks one thread, given the text of the program's table. */
export function install(thread: Thread, tableText: string): Context {
  const { setup, worker } = thread;
  const table = unpackTable(tableText), warned = new Set<string>();
  const { error } = console, main = worker?.url ?? setup.server;
  let imported = worker && new Set(worker.imported);
  const context: Context = {
    setup,
    tables: [table],
    isWorker: !!worker,
    main: main && (table.swaps[main]?.[0] ?? main),
    isImported(url) {
      imported ??= importedBy([...table.roots, Deno.mainModule], table);
      return imported.has(url);
    },
    warn(line, topic = line) {
      if (!warned.has(topic)) error("%s", `falsework: ${line}`);
      warned.add(topic);
    },
  };
  // An import map cannot reach an npm copy and a condition cannot carry tags, so they go in a global.
  if (setup.constants) {
    ((globalThis as Record<symbol, { build?: unknown }>)[
      Symbol.for("falsework.settings")
    ] ??= {}).build = JSON.parse(setup.constants);
  }
  // A pass-through default: a module that is prepared late may call this under a setting unknown at the start.
  Object.defineProperty(globalThis, EXPLAINED_CALL, {
    value: (call: (...args: unknown[]) => unknown, args: unknown[]) =>
      call(...args),
    writable: true,
  });
  if (worker) adoptEntry(worker.url);
  else if (main) Object.defineProperty(Deno, "mainModule", { get: () => main });
  hookChildren(context);
  if (setup.rewrites) hookWorkers(context, thread, tableText);
  if (setup.rewrites || setup.pauses) {
    hookLoads(context);
    hookCommonJs(context);
  }
  // An entry from npm or standard input has no script to put the breakpoint in.
  if (
    setup.pauses && !worker && !table.roots.some((url) => table.get(url)?.code)
  ) {
    // deno-lint-ignore no-debugger
    debugger;
  }
  return context;
}
