import { deepEqual, doesNotMatch, equal, match } from "../support/assert.ts";
import { renameSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { fileUrl, relativeTo } from "../../tools/project/import_map.ts";
import { withProcesses } from "../support/needs.ts";
import {
  deno,
  fails,
  folder,
  ROOT,
  ROOT_URL,
  succeeds,
} from "../support/process.ts";
import {
  copyPackage,
  falsework,
  IMPORTS,
  probe,
  project,
} from "../support/project.ts";
import { startRegistry } from "../support/registry.ts";

const says = (word) =>
  `console.log("${word}", new URL(import.meta.url).search);`;
const importing = (...specifiers) =>
  specifiers.map((name) => `import "${name}";`).join("\n");

/** Layouts, each with what its `main.ts` imports. Every file that is named and not given says its own name. */
const LAYOUTS = {
  "a root's scope on a member": [["./m/mod.ts"], {
    "deno.json": {
      workspace: ["m"],
      imports: IMPORTS,
      scopes: { "./m/": { x: "./a.ts" } },
    },
    "m/deno.json": { imports: { y: "../b.ts" } },
    "m/mod.ts": importing("x", "y"),
  }],
  "queries, and scopes with no final slash": [
    ["./a.ts?x", "q", "./lib/mod.ts"],
    {
      "deno.json": {
        imports: { ...IMPORTS, "./a.ts?x": "./b.ts?y", q: "./a.ts?z#f" },
        scopes: {
          "./lib": { q: "./b.ts?folder" },
          "./lib/mod.ts": { r: "./b.ts?file" },
        },
      },
      "lib/mod.ts": importing("q", "r"),
    },
  ],
  "an importMap with %20": [["x"], {
    "deno.json": { importMap: "./my%20maps/map.json" },
    "my maps/map.json": { imports: { ...IMPORTS, x: "../a.ts" } },
  }],
  "the user's own entry for a file with a variant": [["./a.ts"], {
    "deno.json": { imports: { ...IMPORTS, "./a.ts": "./b.ts" } },
    "a.debug.ts": says("variant"),
  }],
  "loose JSON": [["x"], {
    "deno.json": `// top\n{imports:\u00a0{'@falsework/assert': '${
      IMPORTS["@falsework/assert"]
    }' x: './\\u0061.ts',} "tasks": null, n: [0x1F +1 -2e3,],}`,
  }],
  "catalogs": [["dequal/lite", "./a.ts"], {
    "deno.json": {
      workspace: [],
      catalog: { dequal: "^2.0.3" },
      imports: { ...IMPORTS, dequal: "catalog:" },
    },
  }],
};

for (const [name, [imports, files]] of Object.entries(LAYOUTS)) {
  withProcesses.test(`every import resolves as under plain Deno: ${name}`, async () => {
    using p = project({
      "main.ts": importing(...imports) + probe("main"),
      "a.ts": says("a"),
      "b.ts": says("b"),
      ...files,
    });
    const plain = (await succeeds(p.deno("run", "main.ts"))).out;
    equal(
      (await succeeds(p.falsework("run", "main.ts"))).out,
      plain.replace("release", "explained"),
    );
    await succeeds(p.falsework("init"));
    const stored = await succeeds(
      p.deno("run", "--import-map=import_map.debug.json", "main.ts"),
    );
    equal(stored.out, plain.replace("release", "debug"));
  });
}

withProcesses.test("an import map can be named by a URL", async () => {
  using p = project({
    "main.ts": `import "x"; ${probe("main")}`,
    "a.ts": says("a"),
  });
  const map = {
    imports: { ...IMPORTS, x: pathToFileURL(p.path("a.ts")).href },
  };
  await using server = Deno.serve({
    hostname: "127.0.0.1",
    port: 0,
    onListen() {},
  }, () => Response.json(map));
  p.write({
    "map.json": map,
    "deno.json": { importMap: pathToFileURL(p.path("map.json")).href },
  });
  const urls = [
    `http://127.0.0.1:${server.addr.port}/map.json`,
    `data:application/json,${encodeURIComponent(JSON.stringify(map))}`,
  ];
  for (const flags of [[], ...urls.map((url) => ["--import-map", url])]) {
    equal(
      (await succeeds(p.falsework("run", ...flags, "main.ts"))).out,
      "a \nmain explained\n",
    );
  }
});

withProcesses.test("a variant or a condition holds by whatever name the file is imported", async () => {
  const names = ["@/plan.ts", "plan", "./plan.ts?q", "./plan", "#plan"];
  using p = project({
    "deno.json": {
      workspace: ["m"],
      unstable: ["sloppy-imports"],
      imports: { ...IMPORTS, "@/": "./", plan: "./plan.ts" },
    },
    "package.json": { type: "module", imports: { "#plan": "./plan.ts" } },
    "main.ts":
      `import "@/w.ts"; import "./w.ts?q"; import member from "@m/m"; import via from "./m/via.ts";
      ${names.map((name, i) => `import p${i} from "${name}";`).join("")}
      console.log([member, via, ${names.map((_, i) => `p${i}`)}].join());`,
    "computed.ts":
      `for (const name of ["@/plan.ts", "./plan.ts?" + Date.now()]) console.log((await import(name)).default);
      console.log(typeof (await import("npm:dequal@2.0.3")).dequal, typeof (await import("node:path")).join);`,
    "plan.ts": `export default "base";`,
    "plan.pro.ts":
      `import base from "./plan.ts"; import same from "@/plan.ts"; export default "pro+" + base + "+" + same;`,
    "w.ts": `// @build windows && linux\n${says("ruled out")}`,
    "m/deno.json": {
      name: "@m/m",
      exports: "./mod.ts",
      imports: { "~/": "./" },
    },
    "m/mod.ts": `export default "member";`,
    "m/mod.pro.ts": `export default "pro member";`,
    "m/via.ts": `export { default } from "~/mod.ts";`,
  });
  const expected = `${[
    "pro member",
    "pro member",
    ...names.map(() => "pro+base+base"),
  ]}\n`;
  equal(
    (await succeeds(p.falsework("run", "--tags=pro", "main.ts"))).out,
    expected,
  );
  await succeeds(p.falsework("map", "--tags=pro", "-o", "pro.json"));
  equal(
    (await succeeds(p.deno("run", "--import-map=pro.json", "main.ts"))).out,
    expected,
  );
  equal(
    (await succeeds(
      p.falsework(
        "run",
        "--tags=pro",
        "-R",
        "--node-modules-dir=none",
        "computed.ts",
      ),
    )).out,
    "pro+base+base\npro+base+base\nfunction function\n",
  );
});

withProcesses.test("the aliases / and ./ leave the checks on, and the stored map can move", async () => {
  using temp = folder({
    "app/deno.json": {
      links: ["./clone"],
      imports: {
        "/": "./",
        "./": "./",
        "@falsework/assert": "jsr:@falsework/assert@*",
      },
    },
    "app/main.ts": `import "/lib/a.ts";`,
    "app/lib/a.ts": says("base"),
    "app/lib/a.debug.ts": probe("variant"),
    "app/a_test.ts":
      `import { assert } from "@falsework/assert"; Deno.test("t", () => assert(false));`,
    "deep/er/.keep": "",
  });
  copyPackage(temp.path("app/clone"));
  const tool = (...args) => falsework(args, temp.path("app"));
  equal((await succeeds(tool("run", "main.ts"))).out, "variant explained\n");
  await fails(tool("test", "--no-check"), /AssertionError/);
  await succeeds(tool("init"));
  renameSync(temp.path("app"), temp.path("deep/er/app"));
  const moved = deno(["run", "--import-map=import_map.debug.json", "main.ts"], {
    cwd: temp.path("deep/er/app"),
  });
  equal((await succeeds(moved)).out, "variant debug\n");
});

withProcesses.test("a run leaves the lock as Deno would", async () => {
  const files = {
    "deno.json": { imports: { ...IMPORTS, mutex: "npm:async-mutex@^0.5.0" } },
    "main.ts":
      `import "npm:dequal@2.0.3"; import type {} from "npm:nanotar@^0.2.0"; await import("node:" + "os".trim()); ${
        probe("a")
      }`,
    "other.ts": `import "npm:acorn@^8";`,
  };
  using ours = project(files);
  using plain = project(files);
  await succeeds(ours.falsework("run", "main.ts"));
  await succeeds(plain.deno("run", "main.ts"));
  equal(ours.read("deno.lock"), plain.read("deno.lock"));
});

withProcesses.test("--cached-only, --reload and --unstable-sloppy-imports hold while preparing", async () => {
  let version = "one", requests = 0;
  await using server = Deno.serve({
    hostname: "127.0.0.1",
    port: 0,
    onListen() {},
  }, () => {
    requests++;
    return new Response(
      `${probe(version).replace("@falsework/assert", "checks")}`,
      { headers: { "content-type": "text/javascript" } },
    );
  });
  await using registry = startRegistry();
  using p = project({
    "main.ts":
      `import "http://127.0.0.1:${server.addr.port}/${crypto.randomUUID()}.js"; import "./a";`,
    "a.ts": probe("sloppy"),
  });
  const env = { JSR_URL: registry.url }, published = `0.0.${Date.now()}`;
  using clone = folder();
  copyPackage(clone.dir, published);
  await succeeds(
    deno(["publish", "--token=x", "--no-check", "--allow-dirty"], {
      cwd: clone.dir,
      env,
    }),
  );
  p.write({
    "deno.json": {
      lock: false,
      imports: { ...IMPORTS, checks: `jsr:@falsework/assert@${published}` },
    },
  });
  const run = (...flags) =>
    falsework(
      ["run", "-I", "--unstable-sloppy-imports", ...flags, "main.ts"],
      p.dir,
      env,
    );
  await fails(run("--cached-only"), /127\.0\.0\.1/);
  equal(requests, 0);
  equal((await succeeds(run())).out, "one explained\nsloppy explained\n");
  version = "two";
  match((await succeeds(run("--cached-only"))).out, /^one explained/);
  match(
    (await succeeds(run(`--reload=http://127.0.0.1:${server.addr.port}`))).out,
    /^two explained/,
  );
});

withProcesses.test("an error in the graph, a missing entry and an unreadable config are told plainly", async () => {
  const rows = [
    [{}, ["run", "nope.ts"], /nope\.ts: there is no such file/],
    [{}, ["bundle", "nope.ts"], /nope\.ts: there is no such file/],
    [
      { "main.ts": `import "./gone.ts";` },
      ["run", "main.ts"],
      /not found.*gone\.ts/,
    ],
    [
      { "main.ts": `import "unmapped";` },
      ["run", "main.ts"],
      /unmapped[^]*main\.ts/,
    ],
    [
      { "main.ts": "", "deno.json": "{\n'a': [" },
      ["run", "main.ts"],
      /deno\.json:2: cannot parse/,
    ],
    [
      { "main.ts": "", "deno.json": { exclude: 1 } },
      ["test"],
      /deno\.json:2: exclude must be/,
    ],
    [{ "main.ts": "", "deno.json": { importMap: "gone.json" } }, [
      "run",
      "main.ts",
    ], /gone\.json: there is no such/],
    [{ "main.ts": "", "deno.jsonc/x": "" }, [
      "run",
      "-c",
      "deno.jsonc",
      "main.ts",
    ], /deno\.jsonc/],
  ];
  for (const [files, args, pattern] of rows) {
    using p = project(files);
    const { err } = await fails(p.falsework(...args), pattern);
    match(err, /^falsework: /);
    doesNotMatch(err, new RegExp(`at .*${ROOT_URL}`));
  }
});

Deno.test("a map in a folder on another drive keeps whole URLs", () => {
  const map = {
    imports: {
      a: fileUrl("D:\\my app\\a.ts"),
      b: fileUrl("C:\\app\\b.ts"),
      c: fileUrl("\\\\host\\share\\c.ts"),
    },
    scopes: {},
  };
  deepEqual(relativeTo("C:\\Temp\\x", map).imports, {
    a: "file:///D:/my%20app/a.ts",
    b: "../../app/b.ts",
    c: "file://host/share/c.ts",
  });
});

withProcesses.test("a clone that is imported by its path needs the one line that the docs give", async () => {
  using temp = folder({
    "app/main.ts": probe("a").replace(
      "@falsework/assert",
      "../falsework/mod.ts",
    ),
  });
  copyPackage(temp.path("falsework"));
  const [line] = Deno.readTextFileSync(`${ROOT}docs/deno.md`).match(
    /"links": \[.*?\]/,
  );
  temp.write({ "app/deno.json": `{ ${line} }` });
  equal(
    (await succeeds(deno(["run", "main.ts"], { cwd: temp.path("app") }))).out,
    "a release\n",
  );
  equal(
    (await succeeds(falsework(["run", "main.ts"], temp.path("app")))).out,
    "a explained\n",
  );
});
