import { existsSync } from "node:fs";
import { Problem } from "../project/problem.ts";
import type { Finding } from "../verify/findings.ts";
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

/** For Windows, `compile -o app` writes `app.exe`. */
function withExtension(path: string): string {
  return !existsSync(path) && existsSync(`${path}.exe`) ? `${path}.exe` : path;
}

/** `falsework verify`. */
export function verify({ build: { entries, also } }: Invocation): void {
  const faults = entries.map(withExtension).flatMap((path) => {
    const findings = findingsIn(path, also);
    const texts = (kind: Finding["kind"]) =>
      findings.filter((one) => one.kind === kind).map(({ text }) => text);
    const externals = texts("external");
    if (externals.length === findings.length) {
      console.log("%s", `${path}: no debug checks and no debug call sites`);
    }
    if (externals.length) {
      const names = [...new Set(externals)].sort().join(", ");
      console.log("%s", `${path}: not in the output, so not judged: ${names}`);
    }
    return [
      ...listed(`${path} is not stripped:`, texts("found")),
      ...listed(`cannot tell whether ${path} is stripped:`, texts("unsure")),
    ];
  });
  if (faults.length) throw new Problem(faults.join("\n"));
}
