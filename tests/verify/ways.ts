// Ways of reaching a check. Each is a module of its own, whose argument no minifier can drop.

const NAME = "@falsework/assert",
  ARG = `String(Math.random()).includes("COSTLY")`;
const named = (from, name = "assert") =>
  `import { ${name} } from "${from}"; ${name}(${ARG}, "m");`;

/** The files that the ways go through. */
export const BARRELS = {
  "lib/star.ts": `export * from "${NAME}";`,
  "lib/renamed.ts": `export { assert as check, fail } from "${NAME}";`,
  "lib/space.ts": `export * as d from "${NAME}";`,
  "lib/alias.ts":
    `import { assert } from "${NAME}"; export const check = assert;`,
  "lib/default.ts": `import { assert } from "${NAME}"; export default assert;`,
  "lib/ping.ts": `export * from "./pong.ts"; export * from "${NAME}";`,
  "lib/pong.ts": `export * from "./ping.ts";`,
  "lib/io.ts":
    `import { channel } from "${NAME}/log"; export const io = channel("io"), n = Date.now();`,
};

/** Those that stripping removes. */
export const STRIPPED = {
  "named.ts": named(NAME),
  "100%.ts": named(NAME),
  "namespace.ts": `import * as d from "${NAME}"; d.assertEquals(${ARG}, 1);`,
  "dynamic.ts": `const { assert } = await import("${NAME}"); assert(${ARG});`,
  "star.ts": named("./lib/star.ts"),
  "renamed.ts": named("./lib/renamed.ts", "check"),
  "space.ts": `import { d } from "./lib/space.ts"; d.assert(${ARG});`,
  "alias.ts": named("./lib/alias.ts", "check"),
  "default.ts": `import check from "./lib/default.ts"; check(${ARG});`,
  "cycle.ts": named("./lib/pong.ts"),
  "waits.ts":
    `import { assertRejects } from "${NAME}"; await assertRejects(async () => ${ARG});`,
  "identity.ts":
    `import { assumeExists } from "${NAME}"; console.log(assumeExists(Date.now(), "m" + ${ARG}));`,
  "chain.ts":
    `import { assertThat } from "${NAME}"; assertThat(${ARG}).isZero();`,
  "stored.ts":
    `import { assertThat } from "${NAME}"; const c = assertThat(${ARG}); c.isZero();`,
  "contract.ts":
    `import { contract } from "${NAME}"; console.log(contract(Date.now, { pre: () => ${ARG} })());`,
  "block.ts": `import { debugOnly } from "${NAME}"; debugOnly(() => ${ARG});`,
  "log.ts": named(`${NAME}/log`, "debug"),
  "channel.ts":
    `import { io, n } from "./lib/io.ts"; io.debug(${ARG}); console.log(n);`,
};

/** Those that no stripper can follow. */
export const HIDDEN = {
  "callback.ts": `import { assert } from "${NAME}"; [${ARG}].forEach(assert);`,
  "table.ts":
    `import { assert } from "${NAME}"; globalThis.checks = { assert };`,
  "let.ts": `import { assert } from "${NAME}"; let f; f = assert; f(${ARG});`,
  "var.ts":
    `import { assert } from "${NAME}"; var f = assert; var f; f(${ARG});`,
  "bound.ts": `import { assert } from "${NAME}"; assert.bind(null)(${ARG});`,
  "computed.ts": `import * as d from "${NAME}"; d[globalThis.key](${ARG});`,
  "rest.ts":
    `import * as d from "./lib/star.ts"; const { fail, ...rest } = d; rest.assert(${ARG});`,
  "then.ts": `import("${NAME}").then((d) => d.assert(${ARG}));`,
  "tagged.ts": `import { assert } from "${NAME}"; assert\`\${${ARG}}\`;`,
};

/** What a release may hold. */
export const ALLOWED = {
  "fail.ts":
    `import { AssertionError, fail, unreachable } from "${NAME}"; console.log(AssertionError, unreachable); fail("m");`,
  "fail_barrel.ts":
    `import { fail } from "./lib/renamed.ts"; import * as d from "./lib/star.ts"; console.log(fail, d.assertNever);`,
  "always.ts":
    `import { assert, must } from "${NAME}/always"; assert(must(Date.now())); [1].forEach(assert);`,
  "theirs.ts":
    `import ok, { strict as assert } from "node:assert"; ok(1); assert(1); function debug(...a) {} debug(1);`,
};

/** The entries of `verify`'s report, by the name of each file that it was given. */
export function verdicts({ out, err }) {
  const all = {};
  for (const [, name] of out.matchAll(/^(.*): no debug checks/gm)) {
    all[name] = "clean";
  }
  for (
    const [, name] of err.matchAll(/cannot tell whether (.*) is stripped:$/gm)
  ) all[name] = "unknown";
  for (const [, name] of err.matchAll(/^(?:\w+: )?(.*) is not stripped:$/gm)) {
    all[name] = "refused";
  }
  return all;
}
