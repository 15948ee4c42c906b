import { Problem } from "../project/problem.ts";
import { findingsIn } from "../verify/output.ts";
import type { Invocation } from "./arguments.ts";

const LISTED = 20;

function listed(heading: string, texts: string[]): string[] {
  const lines = [...new Set(texts)];
  const more = lines.length > LISTED
    ? [`and ${lines.length - LISTED} more`]
    : [];
  return lines.length
    ? [[heading, ...lines.slice(0, LISTED), ...more].join("\n  ")]
    : [];
}

/** `falsework verify`. */
export function verify({ build: { entries, also } }: Invocation): void {
  const faults = entries.flatMap((path) => {
    const findings = findingsIn(path, also);
    if (!findings.length) {
      console.log("%s", `${path}: no debug checks and no debug call sites`);
    }
    const texts = (isSure: boolean) =>
      findings.filter((finding) => finding.isSure === isSure).map(({ text }) =>
        text
      );
    return [
      ...listed(`${path} is not stripped:`, texts(true)),
      ...listed(`cannot tell whether ${path} is stripped:`, texts(false)),
    ];
  });
  if (faults.length) throw new Problem(faults.join("\n"));
}
