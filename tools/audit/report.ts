// Formats an account for the terminal, and decides whether the audit passes.

import { wantsColour } from "../../src/platform.ts";
import { count } from "../../src/report/show.ts";
import type { Account } from "./account.ts";
import { type AuditedCall, CLASSES } from "./classes.ts";

/** ANSI codes: bold, red, yellow and cyan. */
const STYLES = { heading: 1, error: 31, warning: 33, note: 36 };

/** A reason for a person to look at a call. */
interface Concern {
  label: string;
  /** Only an error fails an audit without `--strict`. */
  severity: "error" | "warning" | "note";
  applies(site: AuditedCall): boolean;
  advice: string;
}

const MOVE_IT =
  "Move the effect out of the check, or mark a harmless one with // falsework-audit-ignore";

/** The worst is first. */
const CONCERNS: Concern[] = [{
  label: "changed state",
  severity: "error",
  applies: (site) => site.class === "sure",
  advice: MOVE_IT,
}, {
  label: "relied on",
  severity: "error",
  applies: (site) => site.class === "relied",
  advice:
    "A test or a catch relies on each check that failed. Make it one that stays, or mark it with // falsework-audit-ignore",
}, {
  label: "never true",
  severity: "error",
  applies: (site) => site.wasTrue === false,
  advice: "Add a test that makes each assertSometimes true",
}, {
  label: "doubtful",
  severity: "warning",
  applies: (site) => site.class === "doubtful",
  advice: MOVE_IT,
}, {
  label: "never ran",
  severity: "note",
  applies: (site) => site.class === "unrun",
  advice: "Add a test that reaches each check that never ran",
}];

/** Whether an account lets the audit pass. */
export function passes(
  { sites, problems }: Account,
  isStrict: boolean,
): boolean {
  return !problems.length &&
    !CONCERNS.some(({ severity, applies }) =>
      (severity === "error" || isStrict) && sites.some(applies)
    );
}

function paint(style: keyof typeof STYLES, text: string): string {
  return wantsColour() ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

function countLines(sites: AuditedCall[]): string[] {
  const { length } = sites, ran = sites.filter(({ runs }) => runs).length;
  // Rounded down, so that 100% means all.
  const share = length ? ` (${Math.floor(100 * ran / length)}%)` : "";
  return [
    `falsework: audited ${count(length, "call")}, of which ${ran} ran${share}`,
    ...Object.entries(CLASSES).map(([name, words]) => {
      const size = sites.filter((site) => site.class === name).length;
      return `  ${`${size}`.padStart(`${length}`.length)}  ${words}`;
    }),
  ];
}

/** One line for each of the project's own functions. */
function functionLines(all: AuditedCall[]): string[] {
  const names = new Set(all.flatMap((site) => site.function ?? []));
  return [...names].sort().map((name) => {
    const sites = all.filter((site) => site.function === name);
    const among = (classes: RegExp) =>
      sites.filter((it) => classes.test(it.ifStripped ?? it.class)).length;
    const ran = sites.filter(({ runs }) => runs).length;
    const blocking = among(/sure|relied/), inDoubt = among(/doubtful|unrun/);
    const hint = blocking && sites[0]!.ifStripped
      ? `. To list them, give --also '${name}'`
      : "";
    const calls = count(sites.length, "call");
    return `${name}: ${calls}, ${ran} ran, ${blocking} in the way of stripping, ${inDoubt} in doubt${hint}`;
  });
}

/** The counts, then the calls that need a person, by file, what could not be audited, and the `next` step. */
export function reportOf({ sites, problems }: Account, next: string): string {
  const byFile = new Map<string, string[]>(), advice = new Set<string>();
  const width = Math.max(...CONCERNS.map(({ label }) => label.length));
  // A list of all checks would bury the reason why none ran.
  const noneRan = problems.length && !sites.some(({ runs }) => runs);
  for (const concern of noneRan ? [] : CONCERNS) {
    const label = paint(concern.severity, concern.label.padEnd(width));
    for (const site of sites.filter(concern.applies)) {
      const { file, line, column, call, reason } = site;
      const why = reason && concern.advice === MOVE_IT ? `  (${reason})` : "";
      if (!byFile.has(file)) byFile.set(file, [paint("heading", file)]);
      byFile.get(file)!.push(
        `  ${label}  ${file}:${line}:${column}: ${call}${why}`,
      );
      advice.add(concern.advice);
    }
  }
  const partial = problems.map((problem) => `  ${problem}`);
  if (partial.length) {
    partial.unshift(paint("error", "The account is partial:"));
  }
  return [
    countLines(sites),
    functionLines(sites),
    ...byFile.values(),
    [...advice],
    partial,
    noneRan ? [] : [next],
  ]
    .filter((lines) => lines.length).map((lines) => lines.join("\n"))
    .join("\n\n");
}
