import { parse } from "node:path";
import config from "../../deno.json" with { type: "json" };
import { LEVELS } from "../../src/log/level.ts";
import { type Choice, LOG, MODE, PORTABLE_ENDING } from "./by_variable.ts";
import {
  COMMAND,
  COMMONJS,
  type Entry,
  ESM,
  EXPORTS,
  FORMS,
  RUN_TIME,
  STATIC_FILES,
  TOOLS,
} from "./entries.ts";
import { modulesFrom, NPM_SPECIFIER } from "./modules.ts";

type Fields = Record<string, unknown>;

const KEYWORDS = [
  "assert",
  "assertions",
  "invariant",
  "debug",
  "contracts",
  "power-assert",
  "unassert",
  "typescript",
];
/** npm takes a scoped package for private unless it is told. */
const PUBLIC = { publishConfig: { access: "public" } };

const built = (folder: string, path: string, ending: string): string =>
  folder + path.slice(2, -3) + ending;

/** The fields by which every kind of resolver finds these entries in `folder`. */
function resolving(folder: string, entries: Entry[], files: string[]): Fields {
  function conditions(entry: Entry): Fields {
    const [esm, commonjs] = [ESM, COMMONJS].map(({ code, types }) => ({
      types: built(folder, entry[1], types),
      default: built(folder, entry[1], code),
    }));
    // A bundler takes `module` for `require` too, so it holds one copy and can shake it.
    const forBundlers = RUN_TIME.includes(entry) && { module: esm };
    return { ...forBundlers, import: esm, default: commonjs };
  }
  const stems = files.map((file) => parse(file).name);
  return {
    type: "module",
    main: `${folder}mod${COMMONJS.code}`,
    types: `${folder}mod${COMMONJS.types}`,
    typesVersions: {
      "*": Object.fromEntries(
        [
          ...entries.filter(([name]) => name !== ".").map((
            [name, path],
          ) => [name.slice(2), [built(folder, path, COMMONJS.types)]]),
          ...stems.map((stem) => [stem, [folder + stem + COMMONJS.types]]),
        ],
      ),
    },
    exports: {
      ...Object.fromEntries([
        ...entries.map((entry) => [entry[0], conditions(entry)]),
        ...files.map((file, at) => [`./${stems[at]}`, folder + file]),
      ]),
      "./package.json": "./package.json",
    },
  };
}

function about(name: string, description: string): Fields {
  const { version, license } = config;
  return {
    name,
    version,
    description,
    keywords: KEYWORDS,
    license,
    engines: { node: ">=20.19" },
  };
}

/** What both manifests of the whole package hold, for built files that are in `folder`. */
function whole(folder: string): Fields {
  return {
    ...about(
      config.name,
      "Debug assertions for TypeScript that a release build leaves out",
    ),
    bin: { falsework: built(folder, COMMAND, ESM.code).slice(2) },
    ...resolving(folder, EXPORTS, STATIC_FILES),
  };
}

function dependencies(): Record<string, string> {
  const sources = [
    ...modulesFrom([COMMAND, ...TOOLS.map(([, path]) => path)]).values(),
  ].join();
  return Object.fromEntries(
    [...sources.matchAll(NPM_SPECIFIER)].map(([, name, range]) => [name, range])
      .sort(),
  );
}

/** The fields that switch the run time. `acting` are the other files that act when they are loaded. */
function switching(...acting: string[]): Fields {
  const either = (stem: string) => ({
    import: `./${stem}${ESM.code}`,
    default: `./${stem}${COMMONJS.code}`,
  });
  const level = (name: string) => either(`src/log/levels/${name}`);
  /** Of these conditions, the first that is set wins. */
  function switchOf(choice: Choice): Fields {
    const [debug, release, chooser] = [
      choice.debug,
      choice.release,
      choice.chooser,
    ].map(either);
    const otherwise = {
      // Deno would need a permission to read the variable.
      deno: release,
      // Only loaders set this one, and they may have been given `module` too.
      "node-addons": chooser,
      module: `./${choice.release}${ESM.code}`,
      // A file tracer must come to the file that Node will load.
      node: chooser,
      default: { ...chooser, import: `./${choice.chooser}${PORTABLE_ENDING}` },
    };
    return {
      "falsework-release": release,
      "falsework-debug": debug,
      debug,
      development: debug,
      default: otherwise,
    };
  }
  return {
    sideEffects: [
      ...FORMS.map(({ code }) => `./debug${code}`),
      ...acting,
    ],
    imports: {
      "#mode": switchOf(MODE),
      "#log": {
        ...Object.fromEntries(
          [...LEVELS, "off"].map((
            name,
          ) => [`falsework-log-${name}`, level(name)]),
        ),
        ...switchOf(LOG),
      },
    },
  };
}

const json = (fields: Fields): string => JSON.stringify(fields, null, 2);

/** The `package.json` of the built package. It has no scripts. */
export function packageManifest(): string {
  return json({
    ...whole("./"),
    ...switching("./tools/**"),
    dependencies: dependencies(),
    ...PUBLIC,
  });
}

/** The `package.json` of the run time alone. */
export function runTimeManifest(): string {
  return json({
    ...about(
      "@falsework/runtime",
      `The run time of ${config.name}, with no tools and no dependencies`,
    ),
    ...resolving("./", RUN_TIME, []),
    ...switching(),
    ...PUBLIC,
  });
}

/** The `package.json` at the root, by which npm builds and installs the package from git. */
export function gitManifest(): string {
  return json({
    ...whole("./dist/"),
    private: true,
    files: ["dist"],
    scripts: { prepare: "npx -y deno@2.9.6 task dist" },
    // Deno would put plain `dependencies` into every binary that is compiled here.
    optionalDependencies: dependencies(),
  });
}
