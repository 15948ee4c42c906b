import { deepEqual, equal, match, ok } from "../support/assert.ts";
import { basename, join, relative, resolve } from "node:path";
import { checkFixes, checkReports, FILES } from "../lint/cases.ts";
import { MODULES } from "../lint/decorator_cases.ts";
import { setUpOf } from "../support/hosts_table.ts";
import { npmApp } from "../support/packed.ts";
import { deno, fails, ROOT_URL, succeeds } from "../support/process.ts";

const NAME = "@falsework/assert";
const CHECKED = `import { assert } from "${NAME}"; assert(false);`;
const REGISTER = `--import ${NAME}/register`;
const VITE =
  `import falsework from "${NAME}/vite"; export default { plugins: [falsework()] };`;
const PRESET = `module.exports = { preset: "${NAME}" };`;

function project(manifest, files = {}) {
  return { "package.json": manifest, "src/a.test.js": CHECKED, ...files };
}
const script = (test, files) => project({ scripts: { test } }, files);
const importing = (runner) => ({
  "src/a.test.js": `import "${runner}"; ${CHECKED}`,
});

/** Projects, each with the advice that its one test gets, if any. */
const PROJECTS = [
  [script("node --test"), /--import @falsework\/assert\/register/],
  [script("jest"), /preset/],
  [script("vitest"), /assert\/vite/],
  [script("mocha"), /Mocha/],
  [script("bun test"), /--preload/],
  [{ "package.json": {}, "a.spec.js": CHECKED }, /register/],
  [{ "package.json": {}, "test/a.js": CHECKED }, /register/],
  [project("{ broken"), /register/],
  [
    project({ scripts: { dev: `node ${REGISTER} .`, test: "node --test" } }),
    /register/,
  ],
  [script("jest", { "vite.config.js": VITE }), /preset/],
  [script("jest", { "jest.config.cjs": `// ${PRESET}` }), /preset/],
  [
    script("vitest", {
      "vite.config.js": VITE,
      "vitest.config.js": "export default {};",
    }),
    /vite/,
  ],
  [
    script("vitest", { "vite.config.js": VITE, ...importing("node:test") }),
    /register/,
  ],
  [project({}, { "deno.json": {} }), /init --default debug/],
  [project({}, { "deno.json": {}, ...importing("vitest") }), /vite/],
  [{ "package.json": {}, "latest.js": CHECKED }],
  [script(`node ${REGISTER} --test`)],
  [script(`NODE_OPTIONS="${REGISTER}" ava`)],
  [script("node --conditions=falsework-debug --test")],
  [script("node --import ./setup.js --test", {
    "setup.js": `import "${NAME}/register";`,
  })],
  [script("mocha", { ".mocharc.yml": `import: "${NAME}/register"` })],
  [script("bun test", {
    "bunfig.toml": `[test]\npreload = ["${NAME}/register"]`,
  })],
  [script(`jest --preset ${NAME}`)],
  [project({ jest: { preset: NAME } })],
  [project({}, { "jest.config.cjs": PRESET })],
  [script("jest -c config/unit.cjs", {
    "config/unit.cjs": `module.exports = require("./base");`,
    "config/base.js": PRESET,
  })],
  [script("vitest", { "vite.config.ts": VITE })],
  [script("vitest", {
    "vite.config.ts": VITE,
    "vitest.config.ts": `export { default } from "./vite.config";`,
  })],
  [script("vitest", { "vite.config.ts": VITE, "src/package.json": {} })],
  [script("jest", { "jest.config.cjs": PRESET, "deno.json": {} })],
];

function under(folder, files) {
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]),
  );
}

const LINTERS = {
  eslint: (results) =>
    results.flatMap(({ filePath, messages }) =>
      messages.map(({ line, ruleId, message }) => ({
        path: filePath,
        line,
        rule: ruleId,
        message,
      }))
    ),
  oxlint: ({ diagnostics }) =>
    diagnostics.map(({ filename, labels, code, message }) => ({
      path: filename,
      line: labels[0]?.span.line,
      rule: code?.replace(/\((.*)\)/, "/$1"),
      message,
    })),
};

Deno.test("the lint rules on npm", async (t) => {
  const [head, entry] = setUpOf("ESLint").filter((code) =>
    code !== "eslint.config.js"
  );
  const [, oxlintConfig] = /```jsonc([^]*?)```/.exec(
    Deno.readTextFileSync(
      new URL("../../docs/reference/lint.md", import.meta.url),
    ),
  );
  using app = await npmApp([
    "eslint@9",
    "@typescript-eslint/parser@8",
    "typescript@5",
    "oxlint@1",
  ], {
    "eslint.config.js":
      `${head}; import parser from "@typescript-eslint/parser";
      export default [${entry}, { files: ["**/*.{ts,tsx,cts}"], languageOptions: { parser } }];`,
    "required.cjs":
      `module.exports = [require("${NAME}/eslint").configs.recommended];`,
    ".oxlintrc.json": {
      ...JSON.parse(oxlintConfig),
      ...JSON.parse(`{${setUpOf("oxlint")[0]}}`),
      categories: { correctness: "off" },
    },
    ...Object.assign(
      {},
      ...PROJECTS.map(([files], i) => under(`projects/${i}`, files)),
    ),
  });

  const classes = Object.fromEntries(
    Object.entries(MODULES).filter(([name]) => /^standard.*\.ts$/.test(name)),
  );
  app.write({
    ...under("classes/deno", classes),
    ...under("classes/node", classes),
    "classes/deno/deno.json": {
      imports: { [NAME]: `${ROOT_URL}mod.ts` },
      lint: { plugins: [`${ROOT_URL}lint.ts`], rules: { tags: [] } },
    },
  });
  const crashing = JSON.parse(
    (await deno(["lint", "--json"], { cwd: app.path("classes/deno") })).out,
  ).diagnostics.map(({ filename }) =>
    join("deno", "standard", basename(filename))
  );
  ok(crashing.length);

  for (const [linter, read] of Object.entries(LINTERS)) {
    await t.step(linter, async (t) => {
      app.write(under("cases", FILES));
      const { out, code, all } = await app.bin(linter, [
        "--format=json",
        "cases",
        "projects",
        "classes",
      ]);
      equal(code, 1, all);
      const reports = read(JSON.parse(out));
      const inside = (folder) =>
        reports.map((report) => ({
          ...report,
          file: relative(app.path(folder), resolve(app.dir, report.path)),
        }))
          .filter(({ file }) => !file.startsWith(".."));

      await t.step("reports each fault and nothing else", () => {
        deepEqual(
          reports.filter(({ rule }) => !rule?.startsWith("falsework/")),
          [],
        );
        checkReports(inside("cases"));
      });
      await t.step(
        "advises a test by its runner, unless that is set up",
        () => {
          for (const [i, [files, advice]] of PROJECTS.entries()) {
            const said = inside(`projects/${i}`).map(({ message }) => message);
            match(
              said.join(),
              advice ?? /^$/,
              `${JSON.stringify(files)}: ${said}`,
            );
          }
        },
      );
      await t.step(
        "reports the classes that `deno lint` does, in a Deno project only",
        () => {
          deepEqual(
            inside("classes").map(({ file }) => file).sort(),
            crashing.sort(),
          );
        },
      );
      await t.step("fixes what it safely can", async () => {
        await app.bin(linter, ["--fix", "cases"]);
        checkFixes((name) => app.read(`cases/${name}`));
      });
    });
  }

  await t.step(
    "a test that could not fail does, once a CommonJS config has fixed it",
    async () => {
      app.write({ "sum.test.js": CHECKED });
      await succeeds(app.node(["--test", "sum.test.js"]));
      await succeeds(
        app.bin("eslint", ["-c", "required.cjs", "--fix", "sum.test.js"]),
      );
      await fails(app.node(["--test", "sum.test.js"]), /AssertionError/);
    },
  );

  await t.step("a file too deep to check does not end the run", async () => {
    app.write({
      "deep/sum.js": `${CHECKED} x = ${Array(2500).fill("a").join("+")};`,
      "deep/effect.js": `${CHECKED} assert(i++);`,
      "by_hand.cjs":
        `module.exports = [{ plugins: { falsework: require("${NAME}/eslint") },
        rules: { "falsework/no-side-effect": 2, "falsework/no-debug-check-in-test": 2 } }];`,
    });
    const { code, all } = await fails(
      app.bin("eslint", ["-c", "by_hand.cjs", "deep"]),
      /side effect[^]*did not check the file/,
    );
    equal(code, 1, all);
  });
});
