// The end of an audited run: what all its threads and processes found, each site once.

import type { Observation } from "./recorder.ts";

const RANKS = ["clean", "doubtful", "sure"];
const HEADINGS = {
  sure:
    "Sure: these arguments changed the program's state, and stripping would lose that.",
  doubtful: "Doubtful: these may have an effect, though none was proved.",
};

function lineOf({ site, reason }: Observation): string {
  const [file, line, column, call] = site!;
  return `  ${file}:${line}:${column}: ${call}  (${reason})`;
}

/** Prints the findings in a file, and tells whether the audit passed. */
export function reportAudit(path: string): boolean {
  // What follows the last line break was cut off by a signal.
  const findings = Deno.readTextFileSync(path).split("\n").slice(0, -1)
    .map((line): Observation => JSON.parse(line));
  if (!findings.length) {
    console.error("falsework: nothing was audited");
    return false;
  }
  const sites = [
    ...new Map(
      findings.filter(({ site }) => site)
        .sort((a, b) => RANKS.indexOf(a.verdict!) - RANKS.indexOf(b.verdict!))
        .map((finding) => [`${finding.site!.slice(0, 3)}`, finding]),
    ).values(),
  ];
  const found = Object.groupBy(sites, ({ verdict }) => verdict!);
  const { sure = [], doubtful = [] } = found;
  const lines = [
    `falsework: audited ${sites.length} ${
      sites.length === 1 ? "call" : "calls"
    }: ${sure.length} sure, ${doubtful.length} doubtful`,
  ];
  const { compare } = new Intl.Collator("en", { numeric: true });
  for (const verdict of ["sure", "doubtful"] as const) {
    const listed = found[verdict]?.map(lineOf).sort(compare);
    if (listed) lines.push("", HEADINGS[verdict], ...listed);
  }
  if (lines.length > 1) {
    lines.push(
      "",
      "Move the effect out of the check, or mark a harmless one with // falsework-audit-ignore",
    );
  }
  console.error("%s", lines.join("\n"));
  return !sure.length;
}
