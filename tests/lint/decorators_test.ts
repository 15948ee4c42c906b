import { deepEqual, equal, ok } from "../support/assert.ts";
import { withProcesses } from "../support/needs.ts";
import { deno, folder, ROOT_URL, succeeds } from "../support/process.ts";
import { MODULES } from "./decorator_cases.ts";

const EXPERIMENTAL = { compilerOptions: { experimentalDecorators: true } };
const LOAD = `for (const name of Deno.args) {
  await import("./" + name).catch(() => console.log(name));
}`;

function config(build) {
  return {
    imports: {
      "@falsework/assert": `${ROOT_URL}mod.ts`,
      "#mode": `${ROOT_URL}${build}.ts`,
    },
    lint: { plugins: [`${ROOT_URL}lint.ts`], rules: { tags: [] } },
  };
}

for (
  const [kind, settings, others] of [
    ["standard", {}, {}],
    ["experimental", EXPERIMENTAL, {}],
    ["tsconfig", {}, { "tsconfig.json": EXPERIMENTAL }],
  ]
) {
  withProcesses.test(`the classes that are reported are those that crash in Deno: ${kind}`, async () => {
    const modules = Object.fromEntries(
      Object.entries(MODULES).filter(([name]) => name.startsWith(kind)),
    );
    const texts = (names) =>
      names.map((name) => modules[name].split("\n").at(-1)).sort();
    using temp = folder({
      "deno.json": { ...config("release"), ...settings },
      "debug.json": { ...config("debug"), ...settings },
      "load.ts": LOAD,
      ...others,
      ...modules,
    });
    const cwd = temp.dir;
    const { diagnostics, errors } = JSON.parse(
      (await deno(["lint", "--json"], { cwd })).out,
    );
    deepEqual(errors, []);
    const reported = diagnostics.map(({ filename }) =>
      filename.split(/[\\/]/).slice(-2).join("/")
    );
    for (const file of ["deno.json", "debug.json"]) {
      const { out } = await succeeds(
        deno(["run", "-A", "-c", file, "load.ts", ...Object.keys(modules)], {
          cwd,
        }),
      );
      deepEqual(texts(reported), texts(out.split("\n").filter(Boolean)));
    }
  });
}

withProcesses.test("each class runs with `addInvariant` in place of `@classInvariant`", async () => {
  const modules = Object.entries(MODULES).filter(([name, text]) =>
    name.startsWith("standard") && /^@classInvariant.* class A /m.test(text) &&
    // Deno compiles `accessor` only in a module that has a decorator.
    !text.includes("accessor")
  ).map(([name, text]) => [
    name,
    text.replace("classInvariant", "addInvariant").replace(
      /@classInvariant\(\(\) => true\) (.*\})/,
      "$1 addInvariant(A, () => true);",
    ),
  ]);
  ok(modules.length);
  using temp = folder({
    "deno.json": config("debug"),
    "load.ts": LOAD,
    ...Object.fromEntries(modules),
  });
  const names = modules.map(([name]) => name);
  const { out } = await succeeds(
    deno(["run", "-A", "load.ts", ...names], { cwd: temp.dir }),
  );
  equal(out, "");
});
