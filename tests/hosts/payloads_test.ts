// With nothing stripped, our binary holds what Deno's does. With checks stripped, it lacks only this package.

import { deepEqual, equal, ok } from "../support/assert.ts";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { readPayload } from "../../tools/verify/payload.ts";
import { withCompile } from "../support/needs.ts";
import { COMPILE_ENV, deno, folder, succeeds } from "../support/process.ts";
import { copyPackage, falsework, HEAD } from "../support/project.ts";

const CHECKS = { "@falsework/assert": "jsr:@falsework/assert@*" };
const base = (more = {}, imports = {}) => ({
  links: ["../falsework"],
  ...more,
  imports: { ...CHECKS, ...imports },
});
const main = (code = "") =>
  `${HEAD}assert(Date.now() > 0, "PLANTED");\n${code}`;
const DEQUAL = `import { dequal } from "dequal"; dequal(1, 1);`;
const DECORATED =
  `function mark(..._: unknown[]) {} export class A { @mark m() {} }`;

/**
 * Each layout has the files of `app`, given its path. `before` are Deno commands
 * to run there, `at` is the working folder, and `args` those of `compile`.
 */
const LAYOUTS = {
  "aliases and scopes": {
    files: () => ({
      "deno.json": base({ scopes: { "./lib/": { x: "./b.ts" } } }, {
        "@/": "./",
        x: "./a.ts",
      }),
      "main.ts": main(`import "x"; import "@/lib/mod.ts";`),
      "lib/mod.ts": main(`import "x";`),
      "a.ts": "",
      "b.ts": "",
    }),
  },
  "an importMap file, in loose JSON": {
    files: () => ({
      "deno.jsonc":
        `{ links: ['../falsework'] importMap: 'my maps/map.json', }`,
      "my maps/map.json": { imports: { ...CHECKS, x: "../a.ts" } },
      "main.ts": main(`import "x";`),
      "a.ts": "",
    }),
  },
  "a lock in another folder that pins an old version": {
    files: () => ({
      "deno.json": base({ lock: "locks/app.lock" }, {
        dequal: "npm:dequal@2.0.2",
      }),
      "main.ts": main(DEQUAL),
      "locks/.keep": "",
    }),
    before: [["install"]],
    edit: (text) => text.replaceAll('"npm:dequal@2.0.2"', '"npm:dequal@2"'),
    edited: ["deno.json", "locks/app.lock"],
    holds: "2.0.2",
  },
  "a lock by flag, with no type check": {
    files: () => ({
      "deno.json": base({}, { dequal: "npm:dequal@^2.0.3" }),
      "main.ts": main(DEQUAL),
    }),
    args: ["--no-check", "--lock", "own.lock", "main.ts"],
  },
  "an env file above the working folder": {
    files: () => ({
      "deno.json": base(),
      ".env": "ABOVE=1",
      "conf/more.env": "MORE=2",
      "src/main.ts": main(),
    }),
    at: "app/src",
    args: ["--env-file", "--env-file=../conf/more.env", "main.ts"],
    holds: "ABOVE",
  },
  "an absolute link": {
    files: (app) => ({
      "deno.json": base({ links: [`${app}/../falsework`, `${app}/../lib`] }),
      "main.ts": main(`import "jsr:@t/lib";`),
      "../lib/deno.json": {
        name: "@t/lib",
        version: "1.0.0",
        exports: "./mod.ts",
        imports: CHECKS,
      },
      "../lib/mod.ts": main(),
    }),
  },
  "from the parent folder": {
    files: () => ({
      "deno.json": base({}, { x: "./a.ts" }),
      "main.ts": main(`import "x";`),
      "a.ts": "",
    }),
    at: ".",
    args: ["app/main.ts"],
  },
  "a config by flag": {
    files: () => ({
      "conf/other.json": base({ links: ["../../falsework"], unstable: ["kv"] }),
      "main.ts": main(),
    }),
    args: ["-c", "conf/other.json", "main.ts"],
  },
  "catalogs in a workspace": {
    files: () => ({
      "deno.json": base({
        workspace: ["packages/*"],
        catalog: { dequal: "2.0.2" },
      }, { dequal: "catalog:" }),
      "packages/a/deno.json": { name: "@t/a", exports: "./mod.ts" },
      "packages/a/mod.ts": main(DEQUAL),
      "packages/unused/deno.json": { name: "@t/unused", exports: "./mod.ts" },
      "packages/unused/mod.ts": "",
      "main.ts": main(`import "@t/a";`),
    }),
    holds: "2.0.2",
  },
  "a member's includes and permissions": {
    files: () => ({
      "deno.json": base({
        workspace: ["m"],
        compile: { include: ["top.txt"] },
      }),
      "top.txt": "",
      "m/deno.json": {
        compile: {
          include: ["assets", "worker.ts"],
          exclude: ["assets/big.txt"],
          permissions: { read: ["./data"] },
        },
      },
      "m/assets/a.txt": "ASSET",
      "m/assets/big.txt": "",
      "m/worker.ts": main(),
      "m/main.ts": main(),
    }),
    args: ["-P", "m/main.ts"],
    holds: "ASSET",
  },
  "includes and a preload by flag": {
    files: () => ({
      "deno.json": base(),
      "main.ts": main(),
      "pre.ts": main(),
      "static/a/b.txt": "",
      "static/c.txt": "",
      "static/d.ts": main(),
    }),
    args: [
      "--include",
      "static",
      "--exclude=static/c.txt",
      "--preload",
      "./pre.ts",
      "-R=.",
      "main.ts",
      "--port",
      "1",
    ],
  },
  "tsconfig that extends a list": {
    files: () => ({
      "deno.json": base(),
      "tsconfig.json": { extends: ["./conf/a.json", "../common/b.json"] },
      "conf/a.json": {},
      "../common/b.json": { compilerOptions: { experimentalDecorators: true } },
      "main.ts": main(DECORATED),
    }),
    args: ["--no-check", "main.ts"],
    holds: "_ts_decorate",
  },
  "node_modules made by Deno": {
    files: () => ({
      "deno.json": base({ nodeModulesDir: "auto" }, {
        dequal: "npm:dequal@^2.0.3",
      }),
      "main.ts": main(DEQUAL),
    }),
  },
  "node_modules in an npm workspace": {
    files: () => ({
      "deno.json": base(),
      "package.json": {
        type: "module",
        workspaces: ["packages/*"],
        imports: { "#own": "./own.ts" },
      },
      "packages/a/package.json": {
        name: "a",
        version: "1.0.0",
        type: "module",
        exports: "./mod.ts",
        dependencies: { dequal: "^2.0.3" },
      },
      "packages/a/mod.ts": main(DEQUAL),
      "tools/x/node_modules/loose/index.js": "",
      "own.ts": main(),
      "main.ts": main(`import "a"; import "#own";`),
    }),
    before: [["install"]],
  },
  "a vendor folder": {
    files: (_, remote) => ({
      "deno.json": base({ vendor: true }),
      "main.ts": main(`import "${remote}";`),
    }),
    before: [["install", "-I", "--entrypoint", "main.ts"]],
    args: ["-I", "main.ts"],
  },
  "data, types, computed and sloppy imports": {
    files: (_, remote) => ({
      "deno.json": base(),
      "main.ts": main(
        `import type { T } from "./types.ts"; import data from "./d.json" with { type: "json" }; import "./sloppy"; import "${remote}";
        export const t: T = data; await import(\`./words/\${"en"}.ts\`);`,
      ),
      "types.ts": "export type T = object;",
      "d.json": {},
      "sloppy.ts": main(),
      "words/en.ts": main(),
    }),
    args: ["-I", "--unstable-sloppy-imports", "main.ts"],
  },
  "no config": {
    files: () => ({
      "map.json": {
        imports: {
          "@falsework/assert": "../falsework/mod.ts",
          "#mode": "../falsework/release.ts",
        },
      },
      "main.ts": main(),
    }),
    args: ["--import-map", "map.json", "main.ts"],
  },
};

/** A binary's files with their texts, its npm packages and its settings, but for the map and what is random. */
function contentOf(path) {
  const bytes = readFileSync(path),
    { files, settings, packages } = readPayload(bytes);
  const {
    code_cache_key: _,
    workspace_resolver: { import_map: _map, ...resolver },
    ...rest
  } = settings;
  const texts = [...files].filter(([url]) => !url.endsWith(".setup-cache.bin"))
    .map(([url, text]) => [url, new TextDecoder().decode(text)]);
  return {
    files: Object.fromEntries(texts.sort()),
    packages,
    settings: { ...rest, resolver },
    text: bytes.toString(),
  };
}

for (const [name, layout] of Object.entries(LAYOUTS)) {
  withCompile.test(`a binary is Deno's own: ${name}`, async () => {
    const {
      files,
      before = [],
      edit,
      edited = [],
      at = "app",
      args = ["main.ts"],
      holds = "",
    } = layout;
    await using server = Deno.serve(
      { hostname: "127.0.0.1", port: 0, onListen() {} },
      () =>
        new Response("export {}", {
          headers: { "content-type": "text/javascript" },
        }),
    );
    using temp = folder();
    const given = files(
      temp.path("app"),
      `http://127.0.0.1:${server.addr.port}/remote.js`,
    );
    temp.write(
      Object.fromEntries(
        Object.entries(given).map(([path, text]) => [`app/${path}`, text]),
      ),
    );
    copyPackage(temp.path("falsework"));
    for (const args of before) {
      await succeeds(deno(args, { cwd: temp.path("app") }));
    }
    for (const path of edited) {
      temp.write({ [`app/${path}`]: edit(temp.read(`app/${path}`)) });
    }

    const cwd = temp.path(at), out = temp.path("out/app");
    const locks = () =>
      ["deno.lock", "own.lock"].filter((name) =>
        existsSync(temp.path("app", name))
      ).map((name) => temp.read(`app/${name}`));
    await succeeds(
      falsework(["compile", "--no-strip", "-o", out, ...args], cwd),
    );
    const ours = contentOf(out), ourLocks = locks();
    for (
      const name of before.length ? [] : ["deno.lock", "own.lock"]
    ) rmSync(temp.path("app", name), { force: true });
    await succeeds(
      deno(["compile", "-o", out, ...args], { cwd, env: COMPILE_ENV }),
    );
    const plain = contentOf(out);
    for (const part of ["files", "packages", "settings"]) {
      deepEqual(ours[part], plain[part]);
    }
    deepEqual(ourLocks, locks());
    ok(ours.text.includes(holds) && plain.text.includes(holds));

    await succeeds(falsework(["compile", "-o", out, ...args], cwd));
    const stripped = contentOf(out);
    const names = ({ files }) =>
      Object.keys(files).filter((url) => !url.includes("/falsework/")).map((
        url,
      ) => url.split("/").at(-1)).sort();
    deepEqual(names(stripped), names(plain));
    equal(stripped.packages, plain.packages);
    ok(stripped.text.includes(holds) && !stripped.text.includes("PLANTED"));
  });
}
