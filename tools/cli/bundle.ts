import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import type { Stage } from "../build/stage.ts";
import type { Stamped } from "../cache/stamps.ts";
import { readText, shown, writeWhole } from "../project/files.ts";
import { fileUrl, relativeUrl } from "../project/import_map.ts";
import { Problem } from "../project/problem.ts";
import type { Invocation } from "./arguments.ts";
import { building, buildStaged } from "./staged.ts";
import { wroteLine } from "../build/summary.ts";

/** The files that Deno wrote below `out`, by their paths from there. */
function outputsIn(
  out: string,
  stage: Stage,
  folder: string,
): [string, Uint8Array][] {
  return readdirSync(out, { recursive: true, withFileTypes: true }).filter((
    entry,
  ) => entry.isFile())
    .map(({ parentPath, name }) => {
      const path = join(parentPath, name),
        real = join(folder, relative(out, path));
      if (!name.endsWith(".map")) return [real, readFileSync(path)];
      return [
        real,
        new TextEncoder().encode(
          realMap(readText(path)!, dirname(path), dirname(real), stage),
        ),
      ];
    });
}

/** A source map whose sources lead from the real output to the real files. */
function realMap(text: string, from: string, to: string, stage: Stage): string {
  const map = JSON.parse(text);
  const [base, staged] = [from, stage.of(to)].map((folder) =>
    `${fileUrl(folder)}/`
  );
  const sources = map.sources.map((source: string) => {
    const url = source.startsWith(".") && new URL(source, base).href;
    if (!url) return source;
    const isStaged = url.startsWith(fileUrl(stage.root));
    return relativeUrl(staged!, isStaged ? url : stage.urlOf(url)).replace(
      /^\.\//,
      "",
    );
  });
  return JSON.stringify({ ...map, sources });
}

async function bundleOnce(call: Invocation): Promise<Stamped[]> {
  const { build, denoFlags, output, has } = call;
  const outdir = denoFlags.findLast(({ name }) => name === "--outdir")?.value;
  const folder = outdir ?? (output && dirname(output));
  const out = (stage: Stage) => join(stage.root, "out");
  const { result, summary, inputs } = await buildStaged({
    ...call,
    denoFlags: denoFlags.filter(({ name }) => name !== "--outdir"),
  }, {
    checksTypes: has("--check"),
    before: (stage) => [
      "--quiet",
      ...outdir ? [`--outdir=${out(stage)}`] : [],
      ...output ? [`--output=${join(out(stage), basename(output))}`] : [],
    ],
    after: (stage) =>
      folder && existsSync(out(stage))
        ? outputsIn(out(stage), stage, resolve(folder))
        : [],
  });
  const sources = new Set(inputs.map(([path]) => path));
  const [clash] = result.find(([path]) =>
    sources.has(path) ||
    build.entries.some((entry) => resolve(entry) === path)
  ) ?? [];
  if (clash) {
    throw new Problem(
      `${
        shown(clash)
      }: the bundle would overwrite this source. Give another output`,
    );
  }
  for (const [path, bytes] of result) {
    mkdirSync(dirname(path), { recursive: true });
    writeWhole(path, bytes);
    summary.push(wroteLine(shown(path), build.mode, bytes));
  }
  if (summary.length) console.error("%s", summary.join("\n"));
  return inputs;
}

/** `falsework bundle`. */
export function bundle(call: Invocation): Promise<void> {
  return building(call, () => bundleOnce(call));
}
