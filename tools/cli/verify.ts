import { existsSync } from "node:fs";
import { join } from "node:path";
import { Problem } from "../project/problem.ts";
import { modulesOnDisk } from "../transform/module.ts";
import type { Finding } from "../verify/findings.ts";
import { findingsIn } from "../verify/output.ts";
import type { Invocation } from "./arguments.ts";

const LISTED = 20;

function listed(heading: string, texts: string[]): string[] {
  const lines = [...new Set(texts)];
  const more = lines.splice(LISTED).length;
  if (more) lines.push(`and ${more} more`);
  return lines.length ? [[heading, ...lines].join("\n  ")] : [];
}

/** For Windows, `compile -o app` writes `app.exe`. */
function withExtension(path: string): string {
  return !existsSync(path) && existsSync(`${path}.exe`) ? `${path}.exe` : path;
}

/** `falsework verify`. */
export function verify({ build: { entries, also } }: Invocation): void {
  const project = modulesOnDisk(also);
  const faults = entries.map(withExtension).flatMap((path) => {
    // An output may have been written outside its project.
    const near = project.assertionsOf(join(path, "_"));
    const findings = findingsIn(
      path,
      near.length > also.length ? near : project.assertionsOf("_"),
    );
    const texts = (kind: Finding["kind"]) =>
      findings.filter((one) => one.kind === kind).map(({ text }) => text);
    const externals = texts("external"), unseen = texts("unseen");
    const say = (text: string) => console.log("%s", `${path}: ${text}`);
    const names = (all: string[]) => [...new Set(all)].sort().join(", ");
    if (externals.length + unseen.length === findings.length) {
      say(`no debug checks${unseen.length ? "" : " and no debug call sites"}`);
    }
    if (externals.length) {
      say(`not in the output, so not judged: ${names(externals)}`);
    }
    if (unseen.length) {
      say(
        `cannot see the calls of ${
          names(unseen)
        } if a bundler has inlined the function`,
      );
    }
    return [
      ...listed(`${path} is not stripped:`, texts("found")),
      ...listed(`cannot tell whether ${path} is stripped:`, texts("unsure")),
    ];
  });
  if (faults.length) throw new Problem(faults.join("\n"));
}
