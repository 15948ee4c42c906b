// `--preload` does not reach a Worker. So each starts with a small module that
// registers the hook, and then imports the real entry.

import { pathToFileURL } from "node:url";
import threads from "node:worker_threads";
import {
  type Context,
  isInstalled,
  mayLoad,
  type Thread,
  type WorkerEntry,
} from "./context.ts";
import { dataUrl, workerSource } from "./preload_source.ts";
import { importedBy } from "./table.ts";

/** In a Worker, points `location` at the real entry, and holds back messages until that entry has run. */
export function adoptEntry(url: string): void {
  if (globalThis.location) {
    const real = new URL(url);
    const parts = "href origin protocol host hostname port pathname search hash"
      .split(" ") as (keyof URL)[];
    const location = Object.create(Object.getPrototypeOf(globalThis.location), {
      ...Object.fromEntries(
        parts.map((name) => [name, { value: real[name], enumerable: true }]),
      ),
      toString: { value: () => url },
    });
    Object.defineProperty(globalThis, "location", { get: () => location });
  }
  const early: MessageEvent[] = [];
  function hold(event: Event): void {
    event.stopImmediatePropagation();
    early.push(event as MessageEvent);
  }
  function release(): void {
    removeEventListener("message", hold);
    for (const { data, ports } of early) {
      dispatchEvent(new MessageEvent("message", { data, ports: [...ports] }));
    }
  }
  addEventListener("message", hold);
  // This event fires just before the entry's modules run, so the timer fires when Deno would start to deliver messages.
  addEventListener("falsework:start", () => setTimeout(release), {
    once: true,
  });
}

/** The entry for a Worker's URL; nothing if the Worker must start without the hook. */
function entryAt(context: Context, url: string): WorkerEntry | undefined {
  const { tables, warn, setup: { transformed } } = context;
  const table = tables.find(({ get }) => get(url)) ?? tables[0]!;
  if (isInstalled(url)) return undefined;
  if (/\.c[jt]s$/.test(url)) {
    warn(`the Worker ${url} is CommonJS, so it is not ${transformed}`);
    return undefined;
  }
  // A blob's URL is often revoked before the entry could be imported.
  if (url.startsWith("blob:")) {
    warn(`what a Worker from a blob imports is not ${transformed}`);
  }
  const isFetched = /^(file|https?):/.test(url);
  if (isFetched ? !mayLoad(url) : !url.startsWith("data:")) return undefined;
  return { url, imported: [...importedBy([url], table)].filter(mayLoad) };
}

/** Wraps the web's `Worker` and Node's, so that each module Worker starts with the hook. */
export function hookWorkers(
  context: Context,
  thread: Thread,
  table: string,
): void {
  const boot = (worker: WorkerEntry) =>
    workerSource({ ...thread, worker }, table);
  const blobs = new Map<string, string>();
  globalThis.Worker = new Proxy(Worker, {
    construct(target, [specifier, options], newTarget) {
      const url = options?.type === "module" &&
        URL.parse(specifier, globalThis.location?.href)?.href;
      const entry = url && entryAt(context, url);
      if (entry) {
        const key = JSON.stringify(entry);
        if (!blobs.has(key)) {
          const blob = new Blob([boot(entry)], { type: "text/javascript" });
          blobs.set(key, URL.createObjectURL(blob));
        }
        specifier = blobs.get(key);
      }
      return Reflect.construct(target, [specifier, options], newTarget);
    },
  });

  threads.Worker = new Proxy(threads.Worker, {
    construct(target, args: [string | URL, threads.WorkerOptions?], newTarget) {
      const [file, options] = args;
      if (options?.eval) {
        context.warn(
          `what a Worker with \`eval\` imports is not ${context.setup.transformed}`,
        );
      }
      const isPath = typeof file === "string" && !options?.eval &&
        /^(\.{0,2}|\w:)[/\\]/.test(file);
      const url = isPath
        ? pathToFileURL(file).href
        : file instanceof URL && file.protocol === "file:" && file.href;
      const entry = url && entryAt(context, url);
      if (entry) args[0] = new URL(dataUrl(boot(entry)));
      return Reflect.construct(target, args, newTarget);
    },
  });
}
