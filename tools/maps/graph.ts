import { dirname, join, resolve } from "node:path";
import { decode } from "../files.ts";
import { Problem } from "../problem.ts";
import { fileUrl, type ImportMap } from "./import_map.ts";
import type { BuildOptions } from "./options.ts";
import type { Config, Project } from "./project.ts";
import { vendoredFile } from "./vendor.ts";

/** A module as `deno info` gives it. */
export interface Module {
  specifier: string;
  /** Its file, or that of its cached copy. */
  local?: string;
  kind?: string;
  error?: string;
  dependencies?: {
    specifier: string;
    assertionType?: string;
    code?: { specifier?: string };
  }[];
}

/** What `deno info` gives. */
export interface Graph {
  modules: Module[];
  redirects?: Record<string, string>;
  npmPackages?: Record<string, { name: string }>;
}

/** An entry of the command line as a specifier. */
export function urlOf(entry: string): string {
  return /^\w\w+:/.test(entry) ? entry : fileUrl(resolve(entry));
}

/** What a Deno command prints. If it fails, its complaint becomes a Problem. */
export async function askDeno(
  [command, ...args]: string[],
  cwd?: string,
): Promise<string> {
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: [command, "--quiet", ...args],
    cwd,
    env: { NO_COLOR: "1", RUST_BACKTRACE: "0" },
  }).output();
  if (success) return decode(stdout);
  throw new Problem(`Deno cannot read the project: ${decode(stderr).trim()}`);
}

/** Whether remote modules are kept in the project's `vendor` folder. */
export function vendors(config: Config, { denoFlags }: BuildOptions): boolean {
  const flag = denoFlags.findLast((flag) => flag.startsWith("--vendor"));
  return flag ? flag !== "--vendor=false" : !!config.vendor;
}

/** Asks Deno what `roots` import under `map`. Only Deno knows about links, vendoring and versions. */
export async function loadGraph(
  roots: string[],
  map: ImportMap,
  project: Pick<Project, "configPath" | "config">,
  build: BuildOptions,
  cwd?: string,
): Promise<Graph> {
  const temp = Deno.makeTempDirSync({ prefix: "falsework" });
  try {
    const [root, mapFile] = ["root.js", "map.json"].map((name) =>
      join(temp, name)
    );
    Deno.writeTextFileSync(
      root,
      roots.map((url) => `import ${JSON.stringify(url)};\n`).join(""),
    );
    Deno.writeTextFileSync(mapFile, JSON.stringify(map));
    const config = build.config === false
      ? ["--no-config"]
      : project.configPath
      ? [`--config=${project.configPath}`]
      : [];
    const graph: Graph = JSON.parse(
      await askDeno([
        "info",
        "--json",
        `--import-map=${mapFile}`,
        ...config,
        ...new Set(build.denoFlags),
        root,
      ], cwd),
    );
    if (project.configPath && vendors(project.config, build)) {
      const folder = join(dirname(project.configPath), "vendor");
      for (
        const module of graph.modules.filter(({ specifier }) =>
          /^https?:/.test(specifier)
        )
      ) {
        module.local = vendoredFile(folder, module.specifier) ?? module.local;
      }
    }
    return {
      ...graph,
      modules: graph.modules.filter(({ specifier }) =>
        specifier !== fileUrl(root)
      ),
    };
  } finally {
    Deno.removeSync(temp, { recursive: true });
  }
}
