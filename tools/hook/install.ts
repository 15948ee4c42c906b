// The hook runs inside the user's program, which may have no permission to load
// it from where this tool is. So its functions are written out, side by side, into
// one module. Each may use only globals and the others, and must be listed in `hookSource`.

import { auditSource, hookAudit } from "../audit/recorder.ts";
import { fileStamp } from "../cache/stamps.ts";
import { withoutQuery } from "../project/import_map.ts";
import { childArguments, hookChildren } from "./children.ts";
import { choose, chooseLate, rowOf, scriptOr } from "./choice.ts";
import { hookCommonJs, isCommonJs } from "./commonjs.ts";
import {
  type Context,
  isGranted,
  isInstalled,
  lack,
  mayLoad,
  type Setup,
} from "./context.ts";
import { prepareLate } from "./late_modules.ts";
import { hookLoads, hookVariants } from "./loader.ts";
import { importedBy, unpackTable } from "./table.ts";
import { awaitTable, PAUSES } from "./wait.ts";
import { adoptEntry, type Entry, entryAt, hookWorkers } from "./workers.ts";

function hookSource({ findings }: Setup): string {
  const basics = [
    fileStamp,
    withoutQuery,
    isGranted,
    isInstalled,
    lack,
    mayLoad,
  ];
  const choosing = [
    unpackTable,
    importedBy,
    rowOf,
    scriptOr,
    choose,
    chooseLate,
    prepareLate,
  ];
  const loading = [hookLoads, hookVariants, hookCommonJs, isCommonJs];
  const spreading = [
    hookWorkers,
    entryAt,
    adoptEntry,
    hookChildren,
    childArguments,
  ];
  const starting = [
    install,
    hookSource,
    bootSource,
    ...findings ? [auditSource()] : [],
  ];
  return [basics, choosing, loading, spreading, starting].flat().join("\n");
}

/** The text of a Worker's first module. Deno lets it import what it names with the parent's permissions. */
function bootSource(...args: [Setup, string, Entry]): string {
  const importing = (url: string) => `import ${JSON.stringify(url)};`;
  const asUrl = (code: string) =>
    `data:text/javascript,${encodeURIComponent(code)}`;
  const start =
    importing(asUrl(`dispatchEvent(new Event("falsework:start"))`)) +
    importing(args[2].url);
  return [
    "// @ts-nocheck",
    hookSource(args[0]),
    `install(...${JSON.stringify(args)});`,
    `await import(${JSON.stringify(asUrl(start))});`,
  ].join("\n");
}

/** Hooks one thread. */
function install(setup: Setup, text: string, entry?: Entry): void {
  const table = unpackTable(text), said = new Set<string>();
  const { error } = console, { Command } = Deno;
  const main = entry?.url ?? setup.server;
  let imported = entry && new Set(entry.imported);
  const context: Context = {
    setup,
    tables: [table],
    isWorker: !!entry,
    main: main && (table.swaps[main]?.[0] ?? main),
    isImported: (url) =>
      (imported ??= importedBy([...table.roots, Deno.mainModule], table)).has(
        url,
      ),
    warn(line) {
      if (!said.has(line)) error("%s", `falsework: ${line}`);
      said.add(line);
    },
    command: (options) => new Command(Deno.execPath(), options),
  };
  // Neither a map nor a condition gives an npm copy the build's tags.
  if (setup.constants) {
    ((globalThis as Record<symbol, { build?: unknown }>)[
      Symbol.for("falsework.settings")
    ] ??= {}).build = JSON.parse(setup.constants);
  }
  if (entry) adoptEntry(entry.url);
  else if (main) Object.defineProperty(Deno, "mainModule", { get: () => main });
  hookChildren(context);
  if (!setup.rewrites) return;
  hookWorkers(context, (entry) => bootSource(setup, text, entry));
  hookLoads(context);
  hookCommonJs(context);
  if (setup.findings) hookAudit(context);
}

/**
 * The text of the module to preload, given the URL of the table, and those of
 * the `flags` if it is to be waited for. Naming the entry, in a function that is
 * never called, has Deno read the program first: once a hook is set, it hides the
 * errors of `--check` and `--frozen`.
 */
export function preloadSource(
  setup: Setup,
  table: string,
  flags: string[],
  entry?: string,
): string {
  const reading = (url: string) =>
    `() => import(${JSON.stringify(url)}, { with: { type: "text" } })`;
  const text = flags.length
    ? `await (${awaitTable})(${reading(table)}, [${
      flags.map(reading)
    }], [${PAUSES}])`
    : `(await (${reading(table)})()).default`;
  return [
    "// @ts-nocheck",
    hookSource(setup),
    `install(${JSON.stringify(setup)}, ${text});`,
    setup.server
      ? `export default (await import(${
        JSON.stringify(setup.server)
      })).default;`
      : "",
    entry ? `() => import(${JSON.stringify(entry)});` : "",
  ].join("\n");
}
