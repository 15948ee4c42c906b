import { TIER_MARK } from "../../tools/project/mark.ts";
import { DEBUG_MARK, EMPTY_MARK } from "../../tools/verify/marks.ts";
import {
  type Declaration,
  declarationsOf,
  filesIn,
  read,
} from "./declarations.ts";
import { STEPS, WAITING_STEPS } from "../../tools/analysis/steps.ts";
import { namesFile } from "./names.ts";

const TYPE_FILES = [
  "src/checks/types.ts",
  "src/contracts/types.ts",
  "src/fluent/types.ts",
  "src/fluent/step_types.ts",
];
const ERROR_TYPES = [
  "FailureFields",
  "Message",
  "MessageOptions",
  "SourceLocation",
];

/** The functions that are more than an empty body in release, by name. */
const BODIES: Record<string, string | undefined> = {
  assumeExists: "return value!;",
  contract: "return fn;",
  assertThat:
    "return (subject instanceof Promise ? new InertChain(subject) : inert) as unknown as Chain<T>;",
  assertRejects: "return settled(fn);",
  assertDoesNotReject: "return settled(fn);",
  pre: "return untouched;",
  post: "return untouched;",
  classInvariant: "return untouched;",
};

/** The steps that wait for a chain's promise in every build. */
const SETTLING_STEPS = ["resolves", "resolvesTo", "rejects"];

function releaseBody({ name, returns }: Declaration): string {
  if (returns.includes("Promise<")) {
    return emptyBody(name, BODIES[name] ?? "return Promise.resolve();");
  }
  return emptyBody(
    name,
    BODIES[name] ?? (returns === "unknown" ? "return;" : ""),
  );
}

/**
 * The body of a function that does nothing, with the mark by which `verify` knows it. No call
 * takes the branch and an engine folds it away, but a minifier cannot. Without it, a minifier
 * would drop the call and leave its costly arguments, which then look like the user's own code.
 */
export function emptyBody(name: string, rest = ""): string {
  return `{ if (new.target) throw "${EMPTY_MARK}${name}"; ${rest} }`;
}

/** The checks under bindings of this module's own, so that a bundler that keeps one keeps the mark too. */
function debugTier(names: string[]): string {
  return `
    // A bundler skips a module that only passes names on. These bindings make it keep
    // this one, and with it the text by which \`verify\` tells them from \`./always\`.

    import * as checks from "./public.ts";
    import { shared } from "./report/error.ts";
    import { printInstances } from "./report/instances.ts";

    export * from "./public.ts";

    shared<{ tier: string }>().tier = "${TIER_MARK}";
    printInstances();

    ${
    names.map((name) =>
      `export const ${name}: typeof checks.${name} = checks.${name};`
    ).join("\n")
  }`;
}

/**
 * A declaration with its docs and signature, and another body. `noUnusedParameters` wants an
 * underscore on those that the body ignores, so the names that users see go in an overload.
 */
export function withBody(
  { doc, signature, body, parameters }: Declaration,
  replacement: string,
): string {
  if (!body) return `${doc}\n${signature};`;
  const code = replacement.replace(/".*?"|new\.target/g, "");
  const unused = parameters.filter((name) =>
    !new RegExp(`\\b${name}\\b`).test(code)
  );
  if (!unused.length) {
    return `${doc}\n${signature} ${replacement}\n`.trimStart();
  }
  const names = unused.join("|");
  const ignoring = signature.replace(
    new RegExp(`\\b(?:${names})(?=\\??:)|(?<=asserts )(?:${names})\\b`, "g"),
    "_$&",
  );
  return `${doc && `${doc}\n${signature};\n`}${ignoring} ${replacement}\n`;
}

/** The files that follow from the checks: the public list, release.ts and the tools' names. */
export function checkFiles(): Record<string, string> {
  const modules = [
    ...filesIn("src/checks/"),
    ...filesIn("src/contracts/"),
    "src/fluent/chain.ts",
  ]
    .map((path) => ({ path, ...declarationsOf(path) }))
    .filter(({ functions }) => functions.length);
  const functions = [...modules, declarationsOf("debug.ts")].flatMap((m) =>
    m.functions
  );

  const throwing = functions.filter(({ returns }) => returns === "never");
  const emptied = functions.filter((f) => !throwing.includes(f));

  const commonExports = (prefix: string) =>
    [
      `export { AssertionError, ${
        ERROR_TYPES.map((name) => `type ${name}`)
      } } from "${prefix}report/error.ts";`,
      ...TYPE_FILES.map((path) =>
        `export type * from "${prefix}${path.slice("src/".length)}";`
      ),
    ].join("\n");
  const signatures = functions.map(({ signature }) => signature).join();
  const typeImports = TYPE_FILES.flatMap((path) => {
    const used = declarationsOf(path).types.filter((name) =>
      new RegExp(`\\b${name}\\b`).test(signatures)
    );
    return used.length ? [`import type { ${used} } from "./${path}";`] : [];
  });
  const debugDoc = /\/\*\*(?:(?!\/\*\*)[^])*?\*\/(?=\nexport const DEBUG)/.exec(
    read("debug.ts"),
  )![0];

  return {
    "tools/analysis/names.ts": namesFile(
      functions,
      declarationsOf("src/must.ts").functions,
    ),

    "src/public.ts": `
      ${
      modules.map(({ path, functions }) =>
        `export { ${[...new Set(functions.map((f) => f.name))]} } from ".${
          path.slice(3)
        }";`
      ).join("\n")
    }
      ${commonExports("./")}`,

    "src/main_types.ts": `
      // The types of the main entry, in either build. Nothing here runs.

      export * from "./public.ts";

      /** Whether this is a debug build. */
      export declare const DEBUG: boolean;

      /** Runs a block in debug builds only. A release leaves it out. */
      export declare function debugOnly(block: () => void): void;`,

    "src/debug_tier.ts": debugTier([
      ...new Set(modules.flatMap((m) => m.functions).map((f) => f.name)),
    ]),

    "src/stripped.ts": `
      /**
       * What a stripped program still needs of the main entry. Stripping writes the imports
       * of this module, so that the empty functions of \`./release\` are not loaded.
       *
       * @module
       */

      import { halt, type Message } from "./report/error.ts";

      ${commonExports("./")}

      ${debugDoc}
      export const DEBUG: boolean = false;

      ${throwing.map((f) => withBody(f, f.body!)).join("\n")}`,

    "release.ts": `
      /**
       * The release implementation: the names and types of \`./debug\`, as empty functions.
       *
       * @module
       */

      import type { Message } from "./src/report/error.ts";
      ${typeImports.join("\n")}

      ${commonExports("./src/")}
      export { ${throwing.map(({ name }) => name)} } from "./src/stripped.ts";

      ${debugDoc}
      const ${DEBUG_MARK}: boolean = false;
      export { ${DEBUG_MARK} as DEBUG };

      ${emptied.map((f) => withBody(f, releaseBody(f))).join("\n")}
      function untouched(): void {}

      /** A promise that exists is still waited for, and its rejection still handled. */
      function settled(subject: unknown): Promise<undefined> {
        return Promise.allSettled([subject]).then(() => undefined);
      }

      class InertChain {
        declare promise: unknown;
        constructor(promise?: unknown) { this.promise = promise; }
        get not(): this { return this; }
        ${
      [...STEPS.keys()].map((name) => `${name}(): this { return this; }`).join(
        "\n",
      )
    }
        ${
      [...WAITING_STEPS.keys()].map((name) =>
        `${name}(): Promise<void> { return ${
          SETTLING_STEPS.includes(name)
            ? "settled(this.promise)"
            : "Promise.resolve()"
        }; }`
      ).join("\n")
    }
      }

      const inert = /* @__PURE__ */ new InertChain();`,
  };
}
