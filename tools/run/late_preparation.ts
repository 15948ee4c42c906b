// Started by the load hook, inside a running program: it prints the table for one more module.

import { fileURLToPath } from "node:url";
import { Scratch } from "../cache/scratch.ts";
import { Store } from "../cache/store.ts";
import type { BuildOptions } from "../project/build_options.ts";
import { loadProject } from "../maps/project.ts";
import { allSourcesMarker, reuseOrPrepare } from "./warm_start.ts";
import { TABLE } from "./start_files.ts";

/**
 * Takes the JSON of the program's build, the module's URL, and "true" if no known import leads
 * to the module. Such a module is seldom the only one, so from then on every source is prepared.
 */
export async function prepareLate(
  [json, url, unseen]: string[],
): Promise<void> {
  const build: BuildOptions = JSON.parse(json!),
    { start } = await loadProject(build);
  using scratch = new Scratch("late");
  const mayLoadAnySource = unseen === "true";
  if (mayLoadAnySource) new Store().write(allSourcesMarker(build), "");
  const entries = [fileURLToPath(url!)];
  const late = {
    ...build,
    command: "run",
    start,
    entries,
    included: [],
    mayLoadAnySource,
  };
  const { prefix } = await reuseOrPrepare(late, scratch.root);
  await Deno.openSync(prefix + TABLE).readable.pipeTo(Deno.stdout.writable);
}
