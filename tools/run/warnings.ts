// What a run tells the user before it starts.

import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { mayBeCommonJs } from "../build/commonjs.ts";
import type { Rewrite } from "../build/rewrite.ts";
import { shown } from "../project/files.ts";
import { loadErrorOf } from "../maps/graph.ts";
import { SUITE_FILE_NAMES } from "../maps/roots.ts";
import {
  type BuildOptions,
  graphFlag,
  rewrites,
  transformName,
} from "../project/build_options.ts";
import type { Plan } from "../maps/plan.ts";
import { Problem } from "../project/problem.ts";
import { unimportedLines, warningLines } from "../build/summary.ts";

/** For example, "a.ts and 2 more". */
function firstAndCount([first, ...more]: string[]): string {
  return shown(fileURLToPath(first!)) +
    (more.length ? ` and ${more.length} more` : "");
}

/** Throws if the entry of `run` or `serve` cannot load. Returns warnings about what the build will not cover. */
export function checkPlan(
  { entries, graph, project }: Plan,
  build: BuildOptions,
): string[] {
  const { command, mode, entries: [entry] } = build,
    fault = loadErrorOf(entries, graph);
  const isProgram = command === "run" || command === "serve";
  const tasks = {
    ...project.config.tasks,
    ...project.member?.config.tasks,
    ...project.member?.npm?.scripts,
  };
  if (command === "run" && entry! in tasks && !existsSync(entry!)) {
    return [
      `falsework: ${entry} is a task, which is not in this ${mode} build. Put falsework inside the task`,
    ];
  }
  // Not for tests: our list may hold a broken file that Deno itself leaves out.
  if (fault && isProgram) throw new Problem(fault);
  const unloaded = Object.entries(graph.modules).find(([url, { error }]) =>
    error && /^(https?|jsr):/.test(url)
  );
  const error = fault ?? unloaded?.[1].error;
  const isUnseen = isProgram &&
    (entry === "-" || existsSync(entry!) && !entries.length);
  return [
    ...error
      ? [
        `falsework: part of the program could not be read, and may not be in this ${mode} build: ${error}`,
      ]
      : [],
    ...isUnseen && rewrites(build)
      ? [
        `falsework: the entry is no file with a script's extension, so it is not ${
          transformName(build)
        }`,
      ]
      : [],
  ];
}

/** What the user should know of the rewritten modules. */
export function rewriteWarnings(
  { project }: Plan,
  { changed, removed, unimported, warnings }: Rewrite,
  build: BuildOptions,
): string[] {
  const lines = [...unimportedLines(unimported), ...warningLines(warnings)];
  // A test that asserts with debug checks cannot fail in a release build.
  const tests = [...removed.keys()].filter((url) =>
    removed.get(url) && url.startsWith("file:") &&
    SUITE_FILE_NAMES.test.test(url)
  );
  if (tests.length) {
    const files = firstAndCount(tests);
    lines.push(
      `warning: ${files}: debug checks in a test are off in this build. To keep them, import from @falsework/assert/always`,
    );
  }
  // Deno bypasses the load hook for a module that it takes for CommonJS.
  const detectsCjs = graphFlag(build, "--unstable-detect-cjs") ||
    project.config.unstable?.includes("detect-cjs") ||
    Deno.env.get("DENO_COMPAT");
  const unhooked = mayBeCommonJs(changed, !!detectsCjs);
  if (unhooked.length) {
    const files = firstAndCount(unhooked), word = transformName(build);
    lines.push(
      `falsework: ${files} may be CommonJS to Deno, and so not ${word}. Set "type": "module" in package.json`,
    );
  }
  return lines;
}
