// What the preset makes of a project's configuration. The project's `transform` overrides
// a preset's, so the preset's runner wraps each transformer after Jest has resolved the config.

import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { extname, join, sep } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

type Entry = [pattern: string, path: string, options: object];

/** The part of a project's configuration that matters here. */
export interface Project {
  rootDir: string;
  transform: Entry[];
  moduleNameMapper?: [pattern: string, targets: string | string[]][];
  transformIgnorePatterns: string[];
  unmockedModulePathPatterns?: string[] | undefined;
  testEnvironmentOptions: { customExportConditions?: string[] };
}

const HERE = fileURLToPath(import.meta.url);
const TRANSFORMER = join(HERE, "../../jest");
const SCRIPTS = "\\.[cm]?js$";
const COPIES = String.raw`[/\\]@falsework[/\\](assert|runtime)[/\\]`;

/** The path of a module that the project has installed, or that came with Jest. */
export function findModule(name: string, rootDir: string): string | undefined {
  const request = name.replace("<rootDir>", rootDir);
  const importers = [join(rootDir, "package.json"), process.argv[1] ?? HERE];
  for (const importer of importers) {
    try {
      return createRequire(join(realpathSync(join(importer, "..")), "_"))
        .resolve(request);
    } catch { /* The next may have it. */ }
  }
  return undefined;
}

/** What the project's `moduleNameMapper` makes of a specifier. */
export function mapped(
  name: string,
  { moduleNameMapper = [] }: Project,
): string {
  for (const [pattern, targets] of moduleNameMapper) {
    const match = name.match(pattern), [target = name] = [targets].flat();
    if (match) return target.replace(/\$(\d+)/g, (_, at) => match[at] ?? "");
  }
  return name;
}

/** Whether `path` lies in the installed package of that name. */
export function isIn(name: string, path: string): boolean {
  return path.includes(sep + name + sep);
}

/** `--preset` replaces `preset: "ts-jest"`, and an unconfigured Babel cannot read TypeScript. So this adds ts-jest back if it is installed. */
function withTypeScript({ transform, rootDir }: Project): Entry[] {
  const [[, path, options] = [], ...others] = transform;
  const tsJest = findModule("ts-jest", rootDir);
  const isDefault = path && isIn("babel-jest", path) && !others.length &&
    !Object.keys(options ?? {}).length;
  if (!tsJest || !isDefault) return transform;
  const babel = createRequire(path)("@babel/core").loadPartialConfig({
    cwd: rootDir,
    filename: join(rootDir, "module.ts"),
  });
  return babel?.hasFilesystemConfig()
    ? transform
    : [["\\.[cm]?tsx?$", tsJest, {}], ...transform];
}

function isOurs([, path]: Entry): boolean {
  return path.replace(/\.\w+$/, "") === TRANSFORMER;
}

/** Whether the project's conditions ask for the release build, which wins over the set-up. */
export function wantsRelease({ testEnvironmentOptions }: Project): boolean {
  const { customExportConditions = [] } = testEnvironmentOptions;
  return customExportConditions.includes("falsework-release");
}

/** The project, with every file that can hold a check passing through our transformer. */
export function withTransformer(project: Project): Project {
  const { transform, transformIgnorePatterns } = project;
  const options = transform.find(isOurs)?.[2];
  const ours = (pattern: string, transformer: unknown): Entry => [
    pattern,
    TRANSFORMER + extname(HERE),
    { ...options, transformer },
  ];
  const ignored = `(?=.*(?:${transformIgnorePatterns.join("|") || "(?!)"}))`;
  return {
    ...project,
    // Under `automock`, a mock of a check would pass whatever it is given.
    unmockedModulePathPatterns: [
      ...project.unmockedModulePathPatterns ?? [],
      COPIES,
    ],
    // A script that the project leaves alone is explained, but not compiled.
    transformIgnorePatterns: [`^(?!.*${SCRIPTS})${ignored}`],
    transform: [
      ours(`^${ignored}`, false),
      ...withTypeScript(project).map((entry) =>
        isOurs(entry) ? entry : ours(entry[0], entry.slice(1))
      ),
      ours(SCRIPTS, false),
    ],
  };
}
