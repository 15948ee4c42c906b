import { dirname, join, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { quietly } from "../cache/store.ts";
import { readText, shown, shownUrl } from "../project/files.ts";
import { writeWhole } from "../project/whole_file.ts";
import {
  absolute,
  fileUrl,
  GENERATED,
  relativeTo,
} from "../project/import_map.ts";
import type { BuildOptions } from "../project/build_options.ts";
import { type Graph, urlsOf } from "../maps/graph.ts";
import { type Plan, planBuild } from "../maps/plan.ts";
import { Problem } from "../project/problem.ts";
import type { Invocation } from "./arguments.ts";
import { presetOf } from "../maps/default_build.ts";

/** A map as it is to be stored. */
export interface MapFile {
  path: string;
  text: string;
  plan: Plan;
}

/** Why the modules of a graph could not be loaded, each with the file that imports it. */
function skippedIn({ modules }: Graph): { url: string; why: string }[] {
  const all = Object.entries(modules);
  return all.flatMap(([url, { error }]) => {
    if (!error) return [];
    const [importer] = all.find(([, { imports }]) =>
      urlsOf(imports).includes(url)
    ) ?? [];
    const via = importer ? `, which ${shownUrl(importer)} imports` : "";
    return { url, why: `${shownUrl(url)}${via}: ${error}` };
  });
}

async function mapFile(build: BuildOptions, output?: string): Promise<MapFile> {
  const plan = await planBuild(build), { map, project, copies, graph } = plan;
  const { hasNpmCopy } = graph, skipped = skippedIn(graph);
  const hasNoCopy = !hasNpmCopy && !copies.length;
  // Without JSR, or with no copy at all, the maps would likely leave checks off.
  const needed = skipped.find(({ url }) =>
    /^jsr:|^https:\/\/jsr\.io\/|^http.*\/@falsework\//.test(url) ||
    hasNoCopy && url.startsWith("http")
  );
  if (needed) {
    throw new Problem(
      `cannot find every copy of the package without ${needed.why}`,
    );
  }
  for (const { why } of build.mode === "debug" ? skipped : []) {
    console.error("%s", `warning: the maps do not cover ${why}`);
  }
  if (hasNpmCopy && build.mode === "debug") {
    console.error(
      "warning: an import map does not reach the copy from npm: give plain `deno` --conditions=debug too",
    );
  }
  if (hasNoCopy && !Object.keys(map.scopes).length) {
    throw new Problem(
      "this project does not use @falsework/assert: add it with `deno add jsr:@falsework/assert`, or link a clone",
    );
  }
  const path = output
    ? resolve(output)
    : join(project.folder, `import_map.${build.mode}.json`);
  return {
    path,
    plan,
    text: `${JSON.stringify(relativeTo(dirname(path), map), null, 2)}\n`,
  };
}

/** The project's debug and release map. */
export async function bothMaps(build: BuildOptions): Promise<MapFile[]> {
  return [
    await mapFile({ ...build, mode: "debug" }),
    await mapFile({ ...build, mode: "release" }),
  ];
}

/** Writes the maps, or none if one would replace a file that a person wrote. */
export function writeMaps(files: MapFile[]): void {
  for (const { path } of files) {
    const before = readText(path);
    if (before?.trim() && !before.includes(`"${GENERATED}"`)) {
      throw new Problem(
        `${shown(path)} was not written by falsework: move it away first`,
      );
    }
  }
  for (const { path, text } of files) {
    Deno.mkdirSync(dirname(path), { recursive: true });
    writeWhole(path, text);
  }
}

function isFresh({ path, text }: MapFile): boolean {
  const parsed = (json = "") => absolute(JSON.parse(json), fileUrl(path));
  return isDeepStrictEqual(quietly(() => parsed(readText(path))), parsed(text));
}

/** `falsework map`. */
export async function map(
  { build, buildFlags, output, has }: Invocation,
): Promise<void> {
  if (has("--check")) {
    const files = output
      ? [await mapFile(build, output)]
      : await bothMaps(build);
    const preset = output ? undefined : presetOf(files[0]!.plan, build);
    const stale = [
      ...files.filter((file) => !isFresh(file)),
      ...preset?.isFresh === false ? [preset] : [],
    ].map(({ path }) => shown(path));
    if (!stale.length) return;
    throw new Problem(
      `stale or missing: ${stale.join(", ")}. Run \`falsework ${
        [output ? `map -o ${output}` : "init", ...buildFlags].join(" ")
      }\``,
    );
  }
  const file = await mapFile(build, output ?? "standard-output");
  if (output) writeMaps([file]);
  else console.log("%s", file.text.trimEnd());
}
