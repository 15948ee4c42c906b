// `--preload` does not reach a Worker. So each starts with a small module that
// registers the hook, and then imports the real entry.

import type { WorkerOptions as ThreadOptions } from "node:worker_threads";
import { type Context, isInstalled, lack, mayLoad } from "./context.ts";
import { importedBy } from "./table.ts";

/** What a Worker is told about its entry. */
export interface Entry {
  url: string;
  /** The modules that Deno loads for it with the permissions of its parent. */
  imported: string[];
}

/** Gives the text of a module that hooks its thread and starts an entry. */
export type Booter = (entry: Entry) => string;

/** Has a Worker see its real entry, and get the messages that were sent before that ran. */
export function adoptEntry(url: string): void {
  if (globalThis.location) {
    const real = new URL(url);
    const parts = [
      "href",
      "origin",
      "protocol",
      "host",
      "hostname",
      "port",
      "pathname",
      "search",
      "hash",
    ] as const;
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
  // This comes as the entry's modules start to run, so the timer ends where Deno would start to deliver.
  addEventListener("falsework:start", () => setTimeout(release), {
    once: true,
  });
}

/** The entry for a URL; nothing if the Worker is to start as it would. */
export function entryAt(context: Context, url: string): Entry | undefined {
  const [table] = context.tables.filter(({ get }) => get(url)).concat(
    context.tables,
  );
  if (isInstalled(url)) return undefined;
  if (/\.c[jt]s$/.test(url)) {
    context.warn(`the Worker ${url} is CommonJS, so it is ${lack(context)}`);
    return undefined;
  }
  // A blob's URL is often revoked before the entry could be imported.
  if (url.startsWith("blob:")) {
    context.warn(`what a Worker from a blob imports is ${lack(context)}`);
  }
  if (!/^(file|https?):/.test(url) ? !url.startsWith("data:") : !mayLoad(url)) {
    return undefined;
  }
  return { url, imported: [...importedBy([url], table!)].filter(mayLoad) };
}

/** Has each module Worker, of the web's kind or of Node's, start through `boot`. */
export function hookWorkers(context: Context, boot: Booter): void {
  const blobs = new Map<string, string>();
  globalThis.Worker = new Proxy(Worker, {
    construct(target, [specifier, options], newTarget) {
      const url = options?.type === "module" &&
        URL.parse(specifier, globalThis.location?.href)?.href;
      const entry = url && entryAt(context, url);
      if (entry) {
        const key = JSON.stringify(entry);
        if (!blobs.has(key)) {
          blobs.set(
            key,
            URL.createObjectURL(
              new Blob([boot(entry)], { type: "text/javascript" }),
            ),
          );
        }
        specifier = blobs.get(key);
      }
      return Reflect.construct(target, [specifier, options], newTarget);
    },
  });

  const threads = process.getBuiltinModule("node:worker_threads");
  threads.Worker = new Proxy(threads.Worker, {
    construct(target, args: [string | URL, ThreadOptions?], newTarget) {
      const [file, options] = args,
        { pathToFileURL } = process.getBuiltinModule("node:url");
      if (options?.eval) {
        context.warn(`what a Worker with \`eval\` imports is ${lack(context)}`);
      }
      const isPath = typeof file === "string" && !options?.eval &&
        /^(\.{0,2}|\w:)[/\\]/.test(file);
      const url = isPath
        ? pathToFileURL(file).href
        : file instanceof URL && file.protocol === "file:" && file.href;
      const entry = url && entryAt(context, url);
      if (entry) {
        args[0] = new URL(
          `data:text/javascript,${encodeURIComponent(boot(entry))}`,
        );
      }
      return Reflect.construct(target, args, newTarget);
    },
  });
}
