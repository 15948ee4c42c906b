import config from "../../deno.json" with { type: "json" };
import { LEVELS } from "../../src/log/level.ts";
import { modulesFrom, NPM_SPECIFIER } from "./modules.ts";

/** The lint plugin is for Deno alone. */
export const EXPORTS: [string, string][] = Object.entries(config.exports)
  .filter(([name]) => name !== "./lint");
export const COMMAND = "./tools/cli/node.ts";

/** What both manifests hold, for built files that are in `folder`. */
function common(folder: string): Record<string, unknown> {
  const built = (path: string, extension = ".js") =>
    folder + path.slice(2, -3) + extension;
  return {
    name: config.name,
    version: config.version,
    description:
      "Debug assertions for TypeScript that a release build leaves out",
    license: config.license,
    type: "module",
    engines: { node: ">=20.19" },
    bin: { falsework: built(COMMAND).slice(2) },
    exports: {
      ...Object.fromEntries(
        EXPORTS.map((
          [name, path],
        ) => [name, { types: built(path, ".d.ts"), default: built(path) }]),
      ),
      "./package.json": "./package.json",
    },
  };
}

function dependencies(): Record<string, string> {
  const sources = [
    ...modulesFrom([COMMAND, ...EXPORTS.map(([, path]) => path)]).values(),
  ].join();
  return Object.fromEntries(
    [...sources.matchAll(NPM_SPECIFIER)].map(([, name, range]) => [name, range])
      .sort(),
  );
}

/** A switch by conditions, of which the first that is set wins. */
function byMode(debug: string, release: string): Record<string, string> {
  return {
    "falsework-release": release,
    "falsework-debug": debug,
    debug,
    development: debug,
    default: release,
  };
}

/** The `package.json` of the built package. It has no scripts. */
export function packageManifest(): string {
  const level = (name: string) => `./src/log/levels/${name}.js`;
  return JSON.stringify(
    {
      ...common("./"),
      sideEffects: ["./debug.js"],
      imports: {
        "#mode": byMode("./debug.js", "./release.js"),
        "#log": {
          ...Object.fromEntries(
            [...LEVELS, "off"].map((
              name,
            ) => [`falsework-log-${name}`, level(name)]),
          ),
          ...byMode(level("debug"), level("off")),
        },
      },
      dependencies: dependencies(),
    },
    null,
    2,
  );
}

/** The `package.json` at the root, by which npm builds and installs the package from git. */
export function gitManifest(): string {
  return JSON.stringify(
    {
      ...common("./dist/"),
      private: true,
      files: ["dist"],
      scripts: { prepare: "npx -y deno@2.9.6 task dist" },
      // Deno would put plain `dependencies` into every binary that is compiled here.
      optionalDependencies: dependencies(),
    },
    null,
    2,
  );
}
