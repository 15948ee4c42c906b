import { join, resolve } from "node:path";
import { Problem } from "../problem.ts";
import { fileUrl, type ImportMap } from "./import_map.ts";
import type { BuildOptions } from "./options.ts";
import type { Project } from "./project.ts";

/** A module as `deno info` gives it. */
export interface Module {
  specifier: string;
  /** Its file, or that of its cached copy. */
  local?: string;
  error?: string;
  dependencies?: { specifier: string; code?: { specifier?: string } }[];
}

/** What `deno info` gives. */
export interface Graph {
  modules: Module[];
  npmPackages?: Record<string, { name: string }>;
}

/** An entry of the command line as a specifier. */
export function urlOf(entry: string): string {
  return /^\w\w+:/.test(entry) ? entry : fileUrl(resolve(entry));
}

/** Asks Deno what `roots` import under `map`. Only Deno knows about links, vendoring and versions. */
export async function loadGraph(
  roots: string[],
  map: ImportMap,
  project: Project,
  build: BuildOptions,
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
    const { success, stdout, stderr } = await new Deno.Command(
      Deno.execPath(),
      {
        args: [
          "info",
          "--json",
          "--quiet",
          `--import-map=${mapFile}`,
          ...config,
          ...new Set(build.denoFlags),
          root,
        ],
        env: { NO_COLOR: "1", RUST_BACKTRACE: "0" },
      },
    ).output();
    const decoder = new TextDecoder();
    if (!success) {
      throw new Problem(
        `Deno cannot read the project: ${decoder.decode(stderr).trim()}`,
      );
    }
    const graph: Graph = JSON.parse(decoder.decode(stdout));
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
