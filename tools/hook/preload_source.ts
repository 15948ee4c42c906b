// The texts of the modules that start the hook in a thread.

import type { Setup, Thread } from "./context.ts";

/** Statements that run the hook, given an expression for the text of the table. */
function installation({ bundle, ...thread }: Thread, table: string): string {
  return `// @ts-nocheck
const hook = ${bundle};
hook().install({ ...${
    JSON.stringify(thread)
  }, bundle: String(hook) }, ${table});\n`;
}

/**
 * The module that Deno preloads, given the URL of the table. An `import()` of the entry, in a
 * function that is never called, has Deno read the program first: once a load hook is
 * registered, Deno no longer reports the errors of `--check` and `--frozen`.
 */
export function preloadSource(
  bundle: string,
  setup: Setup,
  table: string,
  entry?: string,
): string {
  const importing = (url: string, options = "") =>
    `import(${JSON.stringify(url)}${options})`;
  const text = importing(table, `, { with: { type: "text" } }`);
  return [
    installation({ bundle, setup }, `(await ${text}).default`),
    setup.server
      ? `export default (await ${importing(setup.server)}).default;`
      : "",
    entry ? `() => ${importing(entry)};` : "",
  ].join("\n");
}

/** The URL of a module with this text. */
export function dataUrl(code: string): string {
  return `data:text/javascript,${encodeURIComponent(code)}`;
}

/** A Worker's first module. Deno loads the imports that are written out in it with the parent's permissions. */
export function workerSource(thread: Required<Thread>, table: string): string {
  const start = [
    dataUrl(`dispatchEvent(new Event("falsework:start"))`),
    thread.worker.url,
  ]
    .map((url) => `import ${JSON.stringify(url)};`).join("");
  return installation(thread, JSON.stringify(table)) +
    `await import(${JSON.stringify(dataUrl(start))});`;
}
