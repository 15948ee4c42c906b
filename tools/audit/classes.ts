// Classifies one call, by its source and by the facts that a run recorded.

import type { Fact } from "./journal.ts";
import { isSometimes, type Site } from "./sites.ts";

/** The classes, of which each call is in exactly one. */
export const CLASSES = {
  sure: "changed state",
  doubtful: "doubtful",
  relied: "failed, and the run went on",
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
  /** For an assertion of the project's own, the entry that names it. */
  function?: string;
  /** For one under `always`, the class that it would have under `debug`. */
  ifStripped?: AuditedCall["class"];
}

function classOf(
  { kept, isIgnored, isInner, suspects }: Site,
  runs: number,
  facts: Fact[],
): Pick<AuditedCall, "class" | "reason"> {
  if (kept) return { class: "kept", reason: kept };
  if (isIgnored) return { class: "ignored" };
  for (const verdict of ["sure", "relied", "doubtful", "clean"] as const) {
    const fact = facts.find((fact) => fact.verdict === verdict);
    // A nested check is not relied on: the outer check that catches its failure is stripped too.
    if (verdict === "relied" ? isInner : !suspects.length) continue;
    if (fact && (runs || verdict !== "clean")) {
      return { class: verdict, reason: fact.reason };
    }
  }
  if (!suspects.length) return { class: "harmless" };
  return runs
    ? { class: "doubtful", reason: "ran, but was not watched to its end" }
    : { class: "unrun" };
}

/** The account's entry for a site of `file`, given its facts with their counts. */
export function judged(
  site: Site,
  file: string,
  seen: [Fact, number][],
): AuditedCall {
  const { line, column, call } = site, facts = seen.map(([fact]) => fact);
  const runs = seen.filter(([{ verdict, wasTrue }]) => !verdict && !wasTrue)
    .reduce((sum, [, count]) => sum + count, 0);
  const origin = site.use?.origin, own = origin?.is === "foreign" && origin;
  const verdict = classOf(site, runs, facts);
  return {
    ...{ file, line, column, call, runs, ...verdict },
    ...isSometimes(site) && { wasTrue: facts.some((it) => it.wasTrue) },
    ...own && { function: own.entry },
    ...own && own.stays && { class: "kept", ifStripped: verdict.class },
  };
}
