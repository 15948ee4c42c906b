// The build that plain `deno` and an editor get. `init --default debug` adds scopes to the project's own imports.

import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { readText, shown } from "../project/files.ts";
import { editJson } from "../project/json.ts";
import { parseConfig } from "../project/config.ts";
import { isPreset, presetScopes } from "./copies.ts";
import { relativeTo } from "../project/import_map.ts";
import type { BuildOptions, Mode } from "../project/build_options.ts";
import type { Plan } from "./plan.ts";
import { Problem } from "../project/problem.ts";

/** The config or import map at `path`, with the text that makes `mode` the default build. */
export interface Preset {
  mode: Mode;
  path: string;
  text: string;
  /** Whether the file has that text already. */
  isFresh: boolean;
}

/** Edits the project's imports so that `wanted` is the default build. Without `wanted`, the current default is brought up to date. */
export function presetOf(
  { project, copies, graph }: Plan,
  build: BuildOptions,
  wanted?: Mode,
): Preset | undefined {
  const { mapSource, folder, configPath = join(folder, "deno.json") } = project;
  if (mapSource && !mapSource.startsWith("file:") || build.importMap) {
    if (wanted !== "debug") return undefined;
    throw new Problem(
      "--default debug goes into the imports that the config holds, or names as a local file",
    );
  }
  const path = mapSource ? fileURLToPath(mapSource) : configPath,
    before = readText(path) ?? "";
  const scopes = parseConfig(before, shown(path)).scopes ?? {};
  const old = Object.keys(scopes).filter((scope) =>
    isPreset(scope, scopes[scope]!)
  );
  const mode = wanted ?? (old.length ? "debug" : "release");
  if (wanted === "debug" && graph.hasNpmCopy) {
    throw new Problem(
      "--default debug cannot switch the copy from npm: set DENO_CONDITIONS=debug, or take the package from JSR",
    );
  }
  const fresh = mode === "debug"
    ? relativeTo(dirname(path), {
      imports: {},
      scopes: presetScopes(copies, build),
    }).scopes
    : {};

  let text = before;
  for (const scope of old.filter((scope) => !fresh[scope])) {
    text = editJson(text, shown(path), ["scopes", scope], undefined);
  }
  for (const [scope, entries] of Object.entries(fresh).reverse()) {
    if (JSON.stringify(scopes[scope]) !== JSON.stringify(entries)) {
      text = editJson(text, shown(path), ["scopes", scope], entries);
    }
  }
  if (
    old.length && mode === "release" &&
    old.length === Object.keys(scopes).length
  ) text = editJson(text, shown(path), ["scopes"], undefined);
  return { mode, path, text, isFresh: text === before };
}
