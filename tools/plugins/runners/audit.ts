// How a debug set-up takes part in `falsework audit -- COMMAND`.

import { createRequire, syncBuiltinESMExports } from "node:module";
import { extname } from "node:path";
import process from "node:process";
import type { WorkerOptions } from "node:worker_threads";
import { requestedAudit } from "./audit_request.ts";
import { loadRecorder } from "./on_demand/load.ts";

/** The URL of a module, by its path from this folder without the extension. */
export function moduleUrl(name: string): string {
  const here = import.meta.url;
  return new URL(name + extname(here), here).href;
}

/** If there is an audit, has it cover this thread and those that it starts. */
export function joinAudit(): void {
  if (!requestedAudit()) return;
  loadRecorder();
  // Without `register`, the checks of a child would be on, but would seem never to have run.
  const { NODE_OPTIONS = "" } = process.env,
    flag = `--import=${moduleUrl("audited_child")}`;
  if (NODE_OPTIONS.includes(flag)) return;
  process.env["NODE_OPTIONS"] = `${NODE_OPTIONS} ${flag}`;
  const threads = createRequire(import.meta.url)("node:worker_threads");
  // A Worker reads `NODE_OPTIONS` again only if it is given an `env` option.
  threads.Worker = class Worker extends threads.Worker {
    constructor(file: string | URL, options?: WorkerOptions) {
      super(file, { ...options, env: options?.env ?? process.env });
    }
  };
  syncBuiltinESMExports();
}
