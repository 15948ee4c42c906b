import { existsSync, readFileSync, statSync } from "node:fs";
import process from "node:process";
import { isComponent } from "../analysis/component.ts";
import { specifiersIn } from "../analysis/modules.ts";
import { destinations, mirror } from "../build/strip_output.ts";
import { stripFiles } from "../build/stripped_files.ts";
import { manifestIn } from "../project/config.ts";
import { packageOf } from "../project/dependents.ts";
import { isSource, shown } from "../project/files.ts";
import { foldersAbove } from "../project/folders.ts";
import { namesOurPackage } from "../project/mark.ts";
import { Misuse, Problem } from "../project/problem.ts";
import { onDisk } from "../project/spelling.ts";
import type { Invocation } from "./arguments.ts";

/** A warning if the output still imports one of our packages, which `npm ci --omit=dev` would not install. */
function missingInProduction(
  files: string[],
  contentOf: (file: string) => string | Uint8Array,
): string[] {
  for (const file of files) {
    for (const specifier of specifiersIn(`${contentOf(file)}`)) {
      const name = packageOf(specifier) ?? "";
      const manifest = namesOurPackage(`${name}/`) &&
        foldersAbove(file).map(manifestIn).find(Boolean);
      if (
        !manifest || !manifest.devDependencies?.[name] ||
        manifest.dependencies?.[name]
      ) continue;
      return [
        `warning: ${
          shown(file)
        } still needs ${specifier}, but ${name} is only in devDependencies. Import from @falsework/runtime, which has no tools, and list that in dependencies`,
      ];
    }
  }
  return [];
}

/** `falsework strip`. */
export function strip({ build, output }: Invocation): void {
  const paths = build.entries.map(onDisk), out = output && onDisk(output);
  const missing = paths.find((path) => !existsSync(path));
  if (missing) {
    throw new Problem(`${shown(missing)}: there is no such file or folder`);
  }
  if (!output && (paths.length > 1 || statSync(paths[0]!).isDirectory())) {
    throw new Misuse("strip needs --out DIR for more than one file");
  }
  const targets = out && destinations(paths, out);
  const sources = targets
    ? [...targets.keys()].filter((file) => isSource(file) || isComponent(file))
    : paths;
  const [changed, summary] = stripFiles(sources, paths, build);
  const contentOf = (file: string) => changed.get(file) ?? readFileSync(file);
  if (targets) {
    // Every output is computed by now. Ignore signals, so that the writing is not cut short.
    for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
    for (const line of mirror(out, paths, targets, contentOf)) {
      console.error("%s", line);
    }
  } else process.stdout.write(contentOf(paths[0]!));
  const warnings = missingInProduction(sources, contentOf);
  console.error("%s", [...warnings, summary].join("\n"));
}
