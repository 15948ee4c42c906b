// `--audit`: a run, and then the list of what its threads found.

import { dirname, join } from "node:path";
import { reportAudit } from "../audit/report.ts";
import { recordName } from "../cache/record.ts";
import { Scratch } from "../cache/scratch.ts";
import type { BuildOptions } from "../project/build_options.ts";
import { Misuse } from "../project/problem.ts";
import type { Invocation } from "./arguments.ts";
import type { Child } from "../run/child.ts";

/** Has `run` start the program with a file for its findings, and gives the exit code. */
export async function audited(
  { build, has }: Invocation,
  child: Child,
  run: (build: BuildOptions) => Promise<number>,
): Promise<number> {
  using scratch = new Scratch(`audit-${recordName(build)}`);
  const mayAudit = has("--allow-all") || has("--permission-set") ||
    has("--allow-sys") && has("--allow-write");
  if (!mayAudit) {
    throw new Misuse(
      `--audit needs --allow-sys to ask V8, and --allow-write=${
        dirname(scratch.root)
      } to gather its findings`,
    );
  }
  const findings = join(scratch.root, "findings.jsonl");
  Deno.writeTextFileSync(findings, "");
  child.beforeExit = () => reportAudit(findings);
  const code = await run({ ...build, findings });
  return reportAudit(findings) ? code : code || 1;
}
