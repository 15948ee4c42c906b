// A program, made ready to run: its map, the load hook's table, and what to tell the user.

import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Program, type Survey } from "../build/program.ts";
import { type Rewrite, rewriteProgram } from "../build/rewrite.ts";
import type { Input } from "../cache/stamps.ts";
import type { Store } from "../cache/store.ts";
import { shown } from "../files.ts";
import { packTable, type Row } from "../hook/table.ts";
import { faultOf } from "../maps/graph.ts";
import { fileUrl, type ImportMap, withoutQuery } from "../maps/import_map.ts";
import { type BuildOptions, rewrites } from "../maps/options.ts";
import type { Plan } from "../maps/plan.ts";
import { Problem } from "../problem.ts";
import { warningLines } from "./summary.ts";

/** How to start a program, beside the table. */
export interface Launch {
  /** What must stay as it is for this to hold. */
  inputs: Input[];
  floats: boolean;
  map: ImportMap;
  /** The URL of the one entry, if it is a module. */
  entry?: string;
  /** Whether a child process may need the map and the hook. */
  hasScripts: boolean;
  /** The lines to print first. */
  warnings: string[];
}

/** A test that asserts with debug checks cannot fail in a release build. */
function idleTests({ removed }: Rewrite): string[] {
  const [first, ...more] = [...removed].filter(([url, calls]) =>
    calls && /^file:.*[/._]test\.\w+$/.test(url)
  );
  return !first ? [] : [
    `warning: ${shown(fileURLToPath(first[0]))}${
      more.length ? ` and ${more.length} more` : ""
    }: debug checks in a test are off in this build. To keep them, import from @falsework/assert/always`,
  ];
}

/** Refuses a program whose graph is broken, and names what this run lacks. */
function gapsOf(
  { entries, graph, project }: Plan,
  build: BuildOptions,
): string[] {
  const { command, mode, entries: [entry] } = build,
    fault = faultOf(entries, graph);
  const lack = mode === "debug" ? "explained" : "stripped";
  const isProgram = command === "run" || command === "serve";
  const tasks = {
    ...project.config.tasks,
    ...project.member?.config.tasks,
    ...project.member?.npm?.scripts,
  };
  if (command === "run" && entry in tasks && !existsSync(entry)) {
    return [
      `falsework: ${entry} is a task, which is not in this ${mode} build. Put falsework inside the task`,
    ];
  }
  // Deno may leave out a test that we took, and then there is no error.
  if (fault && isProgram) throw new Problem(fault);
  const unloaded = Object.entries(graph.modules).find(([url, { error }]) =>
    error && /^(https?|jsr):/.test(url)
  );
  const error = fault ?? unloaded?.[1].error;
  const isUnseen = isProgram &&
    (entry === "-" || existsSync(entry) && !entries.length);
  return [
    ...error
      ? [
        `falsework: part of the program could not be read, and may not be in this ${mode} build: ${error}`,
      ]
      : [],
    ...isUnseen && rewrites(build)
      ? [
        `falsework: the entry is no file with a script's extension, so it is not ${lack}`,
      ]
      : [],
  ];
}

/** The sources that the program names and that belong to its project, so that its map fits them. */
function scriptsOf({ named, project: { folder, member } }: Plan): string[] {
  const isPackage = (at: string) =>
    ["deno.json", "deno.jsonc", "package.json"].some((name) =>
      existsSync(join(at, name))
    );
  return named.filter((url) => {
    let at = dirname(fileURLToPath(url));
    while (!isPackage(at) && dirname(at) !== at) at = dirname(at);
    return member ? at === folder || at === member.folder : !isPackage(at);
  });
}

function tableOf(
  { plan, notes }: Program,
  { changed }: Rewrite,
  build: BuildOptions,
): string {
  const rows = new Map<string, Row>(),
    leads = new Set(["falsework", ...build.also]);
  for (const [url, { imports }] of Object.entries(plan.graph.modules)) {
    if (!notes[url] || url.includes("/node_modules/")) continue;
    const script = changed.get(url);
    rows.set(url, {
      stamp: url.startsWith("file:") ? notes[url].stamp : undefined,
      // Deno reads the map only for a stack trace, and needs no permission for it.
      code: script &&
        `${script.code}\n//# sourceMappingURL=${fileUrl(script.path)}`,
      imports: imports.flatMap(({ url }) => url ?? []),
    });
    for (const edge of imports) {
      if (notes[edge.url!]?.holds) {
        leads.add(basename(withoutQuery(edge.specifier)));
      }
    }
  }
  for (const [name, target] of Object.entries(plan.map.imports)) {
    if (/falsework/.test(target) || notes[target]?.holds) leads.add(name);
  }
  return packTable({
    folder: `${fileUrl(plan.project.folder)}/`,
    roots: plan.entries.flatMap(({ url }) => url ?? []),
    copies: plan.copies.map(({ root }) => root),
    swaps: plan.swaps,
    isOpen: plan.isOpen,
    leads: [...leads],
    scripts: scriptsOf(plan),
  }, rows);
}

/** Prepares a program, starting from what was known `before`. It gives the parts of a record. */
export async function prepare(
  build: BuildOptions,
  store: Store,
  before?: Survey,
): Promise<[Launch, Survey, string]> {
  const program = await Program.read(build, before), { plan } = program;
  const gaps = gapsOf(plan, build);
  const rewrite = await rewriteProgram(program, build, store, true);
  const [first] = plan.entries;
  const isProgram = build.command === "run" || build.command === "serve";
  const launch = {
    inputs: program.allInputs,
    floats: program.floats,
    map: plan.map,
    entry: isProgram && plan.graph.modules[first?.url ?? ""]?.extension
      ? first.specifier
      : undefined,
    hasScripts: scriptsOf(plan).length > 0,
    warnings: [
      ...gaps,
      ...warningLines(rewrite.warnings),
      ...idleTests(rewrite),
    ],
  };
  return [launch, program.survey, tableOf(program, rewrite, build)];
}
