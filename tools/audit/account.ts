// Joins the call sites in the sources with the facts that a run's threads recorded.

import { existsSync, readFileSync, statSync } from "node:fs";
import { isTestFile } from "../analysis/reliance.ts";
import { decode, shown } from "../project/files.ts";
import { memoized } from "../project/folders.ts";
import { mayBeOutputOf } from "../project/outputs.ts";
import { Problem } from "../project/problem.ts";
import { onDisk, realPath } from "../project/spelling.ts";
import { checkSize, modulesOnDisk } from "../transform/module.ts";
import type { StripOptions } from "../transform/strip.ts";
import { type AuditedCall, judged } from "./classes.ts";
import type { Fact } from "./journal.ts";
import { type Site, sitesIn } from "./sites.ts";

/** All that an audit found. */
export interface Account {
  sites: AuditedCall[];
  /** What could not be audited. With any, the account is partial. */
  problems: string[];
}

/** The sources to account for. */
export interface Sources {
  files: string[];
  /** The project's sources, if the user named no paths. Any file in which a check ran is added, and test files are left out. */
  found?: string[] | undefined;
}

/** The name and argument count of each check, which are the same in a source and in its compiled output. */
function outlineOf(sites: Site[] = []): string {
  return sites.map(({ use }) =>
    use && [Reflect.get(use.origin, "name"), use.calls[0]?.arguments.length]
  ).join();
}

/** Accounts for every call that stripping would touch in the sources. */
export function accountFor(
  { files, found }: Sources,
  seen: [Fact, number][],
  options: StripOptions,
): Account {
  const real = memoized(realPath), named = new Set(files.map(real));
  /** By file, and then by line and column. */
  const records = new Map<string, Map<string, [Fact, number][]>>();
  const unaudited = new Set<string>(), problems = new Set<string>();
  for (const [fact, count] of seen) {
    if (fact.problem) problems.add(fact.problem);
    if (fact.unaudited) unaudited.add(real(fact.unaudited));
    const [, path, place] = /^(.*):(\d+:\d+)$/s.exec(fact.site ?? "") ?? [];
    if (!path) continue;
    const places = records.get(real(path)) ?? new Map();
    places.set(place, [...places.get(place) ?? [], [fact, count]]);
    records.set(real(path), places);
  }

  const project = modulesOnDisk(options.also);
  /** Nothing for a test, or for a file that cannot be read. */
  const sitesOf = memoized((id): Site[] | undefined => {
    const filename = shown(id);
    try {
      if (!existsSync(id)) return [];
      checkSize(statSync(id).size, filename);
      const source = decode(readFileSync(id));
      if (isTestFile(filename, source) && !named.has(real(id))) {
        return undefined;
      }
      return sitesIn(
        { source, filename, id, modules: project.of(id) },
        options,
        (text) => console.error("%s", `warning: ${text}`),
      );
    } catch (error) {
      if (!(error instanceof Problem || "code" in Object(error))) throw error;
      return void problems.add((error as Error).message);
    }
  });
  // Where several paths lead to one file, as through a symlink, the last is used.
  const all = [...found ? [...records.keys(), ...found] : [], ...files];
  const listed = [...new Map(all.map((id) => [real(id), id])).values()]
    .map(onDisk).sort().filter(sitesOf);
  const withChecks = listed.filter((id) => sitesOf(id)!.length);
  // A source and what was compiled from it hold the same calls, which count once.
  const sourceOf = memoized((id) =>
    withChecks.find((source) =>
      mayBeOutputOf(real(id), real(source)) &&
      outlineOf(sitesOf(id)) === outlineOf(sitesOf(source))
    )
  );
  const sites = listed.filter((id) => !sourceOf(id)).flatMap((id) => {
    const outputs = [...records.keys()].filter((it) => sourceOf(it) === id);
    const own = sitesOf(id)!, forms = [id, ...outputs];
    const calls = own.map((site, i) =>
      judged(
        site,
        shown(id),
        forms.flatMap((form) => {
          const { line, column } = sitesOf(form)![i]!, at = `${line}:${column}`;
          const places = records.get(real(form)), facts = places?.get(at);
          places?.delete(at);
          return facts ?? [];
        }),
      )
    );
    for (const form of forms) {
      const [place] = records.get(real(form))?.keys() ?? [];
      if (!place) continue;
      const where = `${shown(form)}:${place}`;
      problems.add(
        `${where}: a check ran here, but the source has none. Build again, or mend the source map`,
      );
    }
    if (own.some(({ use }) => use) && unaudited.has(real(id))) {
      problems.add(`${shown(id)}: it ran without being audited`);
    }
    return calls;
  });
  if (!sites.length) {
    problems.add(
      "the sources hold no checks. For assertions of your own, run `falsework init` or give --also",
    );
  }
  return { sites, problems: [...problems] };
}
