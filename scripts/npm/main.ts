// main.ts [FOLDER [RUN_TIME_FOLDER]]: writes @falsework/assert to dist/ or to the first folder,
// and @falsework/runtime to the second.

import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { read, ROOT } from "../generate/declarations.ts";
import { toolFiles } from "./compile.ts";
import { declarationFiles } from "./declarations.ts";
import {
  COMMONJS,
  EXPORTS,
  RUN_TIME,
  STATIC,
  STATIC_FILES,
} from "./entries.ts";
import { packageManifest, runTimeManifest } from "./manifest.ts";
import { manualFiles } from "./manual.ts";
import { runTimeFiles } from "./run_time.ts";
import { SINGLE_FILES, singleFile } from "./single_file.ts";

/** Only a host reads those files, so their types say little. */
const STATIC_TYPES = "declare const value: object;\nexport = value;\n";

/** Of two files with one path, the later is written. */
function write(folder: string, files: [string, string][]): void {
  rmSync(folder, { recursive: true, force: true });
  for (const [path, text] of new Map(files)) {
    const file = join(folder, path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  }
}

const [folder = fileURLToPath(new URL("dist", ROOT)), runTimeFolder] =
  Deno.args;
const inBoth: [string, string][] = [
  ...await runTimeFiles(),
  ["LICENSE", read("LICENSE")],
];

write(folder, [
  ...toolFiles(),
  ...await Promise.all(SINGLE_FILES.map(singleFile)),
  ...inBoth,
  ...declarationFiles(EXPORTS),
  ...STATIC_FILES.flatMap((name): [string, string][] => [
    [name, readFileSync(new URL(name, STATIC), "utf8")],
    [parse(name).name + COMMONJS.types, STATIC_TYPES],
  ]),
  // A Jest too old to read `exports` finds this, and the preset then refuses it by name.
  ["jest-preset/package.json", `{ "main": "../jest-preset.cjs" }\n`],
  ["package.json", packageManifest()],
  ...manualFiles(),
]);
if (runTimeFolder) {
  write(runTimeFolder, [
    ...inBoth,
    ...declarationFiles(RUN_TIME),
    ["package.json", runTimeManifest()],
    ["README.md", read("scripts/npm/runtime_readme.md")],
  ]);
}
