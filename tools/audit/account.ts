// The sites of some sources, joined with what the threads of a run saw of them.

import { existsSync, readFileSync, statSync } from "node:fs";
import { isTestFile } from "../analysis/reliance.ts";
import { decode, shown } from "../project/files.ts";
import { memoized } from "../project/folders.ts";
import { Problem } from "../project/problem.ts";
import { onDisk, realPath } from "../project/spelling.ts";
import { checkSize, modulesOf } from "../transform/module.ts";
import type { StripOptions } from "../transform/strip.ts";
import type { Fact } from "./journal.ts";
import { isSometimes, type Site, sitesIn } from "./sites.ts";

/** The classes, of which each call is in exactly one. The worst is first. */
export const CLASSES = {
  sure: "changed state",
  doubtful: "doubtful",
  unrun: "could have an effect, and never ran",
  ignored: "ignored by a comment",
  kept: "kept by the stripper",
  clean: "ran without an effect",
  harmless: "cannot have an effect",
} as const;

/** One call in the account. */
export interface AuditedCall {
  file: string;
  line: number;
  column: number;
  call: string;
  class: keyof typeof CLASSES;
  reason?: string | undefined;
  runs: number;
  /** For `assertSometimes`, whether its condition was ever true. */
  wasTrue?: boolean;
}

/** All that an audit found. */
export interface Account {
  sites: AuditedCall[];
  /** What could not be audited. With any, the account is partial. */
  problems: string[];
}

/** The sources to account for. */
export interface Sources {
  files: string[];
  /** The project's, if the user named no paths. Any file in which a check ran joins them, and tests do not count. */
  found?: string[] | undefined;
}

function classOf(
  { kept, isIgnored, suspects }: Site,
  runs: number,
  facts: Fact[],
): Pick<AuditedCall, "class" | "reason"> {
  if (kept) return { class: "kept", reason: kept };
  if (isIgnored) return { class: "ignored" };
  if (!suspects.length) return { class: "harmless" };
  for (const verdict of ["sure", "doubtful", "clean"] as const) {
    const fact = facts.find((fact) => fact.verdict === verdict);
    if (fact && (runs || verdict !== "clean")) {
      return { class: verdict, reason: fact.reason };
    }
  }
  return runs
    ? { class: "doubtful", reason: "ran, but was not watched to its end" }
    : { class: "unrun" };
}

/** Accounts for every call that stripping would touch in the sources. */
export function accountFor(
  { files, found }: Sources,
  seen: [Fact, number][],
  options: StripOptions,
): Account {
  const real = memoized(realPath), named = new Set(files.map(real));
  const tallies = new Map<string, { runs: number; facts: Fact[] }>();
  const ran = new Set<string>(), unaudited = new Set<string>();
  const problems = new Set<string>(), sites: AuditedCall[] = [];
  for (const [fact, count] of seen) {
    if (fact.problem) problems.add(fact.problem);
    if (fact.unaudited) unaudited.add(real(fact.unaudited));
    const [, path, place] = /^(.*)(:\d+:\d+)$/s.exec(fact.site ?? "") ?? [];
    const file = path && real(path);
    if (!file) continue;
    ran.add(file);
    const tally = tallies.get(file + place) ?? { runs: 0, facts: [] };
    tallies.set(file + place, tally);
    if (fact.verdict || fact.wasTrue) tally.facts.push(fact);
    else tally.runs += count;
  }

  const modules = modulesOf(options.also);
  function add(id: string): void {
    const filename = shown(id);
    checkSize(statSync(id).size, filename);
    const source = decode(readFileSync(id));
    const isTest = isTestFile(filename.replace(/^\.\.\/.*\//, ""), source);
    if (isTest && !named.has(real(id))) return;
    const all = sitesIn({ source, filename, id, modules }, options);
    if (all.some(({ use }) => use) && unaudited.has(real(id))) {
      problems.add(`${filename}: it ran without being audited`);
    }
    for (const site of all) {
      const { line, column, call } = site;
      const { runs = 0, facts = [] } =
        tallies.get(`${real(id)}:${line}:${column}`) ?? {};
      sites.push({
        ...{ file: filename, line, column, call, runs },
        ...classOf(site, runs, facts),
        ...isSometimes(site) && { wasTrue: facts.some((it) => it.wasTrue) },
      });
    }
  }
  const others = found ? [...ran].filter(existsSync).concat(found) : [];
  // Of the paths to one file, the last stays.
  const listed = new Map([...others, ...files].map((id) => [real(id), id]));
  for (const id of [...listed.values()].map(onDisk).sort()) {
    try {
      add(id);
    } catch (error) {
      if (!(error instanceof Problem || "code" in Object(error))) throw error;
      problems.add((error as Error).message);
    }
  }
  if (!sites.length) {
    problems.add(
      "the sources hold no checks. For another package's assertions, give --also",
    );
  }
  return { sites, problems: [...problems] };
}
