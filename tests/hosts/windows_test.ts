// The main paths through the product, in Windows builds of Deno and Node.

import { deepEqual, doesNotMatch, equal, match } from "../support/assert.ts";
import { readdirSync } from "node:fs";
import { withWine } from "../support/needs.ts";
import { packed, unpack } from "../support/packed.ts";
import { fails, run, succeeds } from "../support/process.ts";
import { copyPackage, HEAD, keepingViews, probe } from "../support/project.ts";
import { windows } from "../support/wine.ts";

const DENO = "deno run -A --no-config D:\\falsework\\cli.ts";
const SECRET = "the user's own business";

withWine.test("Deno on Windows, without the right to make links", async (t) => {
  await using d = await windows({
    "diary.txt": SECRET,
    "proj/notes.txt": SECRET,
    "proj/deno.json": {
      links: ["../falsework"],
      imports: { "@falsework/assert": "jsr:@falsework/assert@*" },
    },
    "proj/tsconfig.json": { extends: "./config/base.json" },
    "proj/package.json": { type: "module" },
    "proj/config/base.json": {
      compilerOptions: { experimentalDecorators: true },
    },
    "proj/main.ts": `import "./utils/UTIL.ts"; import "./legacy.cjs";
      ${probe("main")}
      function mark(...args: unknown[]) { console.log(args.length); }
      class A { @mark m() {} }`,
    "proj/Utils/util.ts": probe("util"),
    "proj/checks.ts": `export * from "@falsework/assert";`,
    "proj/legacy.cjs": `require("./Utils/Old.cjs");`,
    "proj/Utils/old.cjs": probe("old").replace(
      HEAD,
      `const { assert } = require("../checks.ts");`,
    ),
    "proj/app.env": "GREETING=hello-from-the-file",
  });
  copyPackage(d.path("falsework"));
  const falsework = (line, cwd = "D:\\proj") =>
    d.cmd(`cd /d ${cwd}`, `${DENO} ${line}`);
  const printed = (build) => `util ${build}\nold ${build}\nmain ${build}\n3\n`;

  await t.step("init writes maps that plain Deno takes", async () => {
    await succeeds(falsework("init", "d:\\PROJ"));
    doesNotMatch(d.read("proj/import_map.debug.json"), /file:/);
    const { all } = await succeeds(d.cmd(
      "cd /d D:\\proj",
      "deno run -qR --import-map=import_map.debug.json main.ts",
    ));
    equal(all, printed("debug"));
  });

  await t.step("run, however the folder and the entry are spelt", async () => {
    for (
      const [line, cwd, build] of [
        ["run -qR main.ts", "d:\\proj", "explained"],
        ["run -qR d:\\proj\\main.ts", "D:\\", "explained"],
        ["run -qR --release .\\MAIN.ts", "d:\\PROJ", "stripped"],
      ]
    ) {
      const { all } = await succeeds(falsework(line, cwd));
      equal(all.replace(/^warning: .* is removed: .*\n/gm, ""), printed(build));
    }
  });

  await t.step("compile, and verify by the name without .exe", async () => {
    const { all } = await succeeds(
      falsework(
        "compile --no-check --env-file=app.env main.ts -o app",
        "d:\\proj",
      ),
    );
    match(all, /Removed 3 calls/);
    match(d.read("proj/app.exe"), /hello-from-the-file/);
    doesNotMatch(d.read("proj/app.exe"), /planted/);
    match((await succeeds(falsework("verify app"))).all, /^app.exe: no debug/);
  });

  await t.step("the disk view holds no other file of the user's", async () => {
    d.write({
      "keep.ts": keepingViews("./falsework/"),
      "temp/.keep": "",
      "proj/cold.ts": probe(crypto.randomUUID()),
    });
    await succeeds(d.cmd(
      "cd /d D:\\proj",
      "set TMPDIR=D:\\temp",
      "deno run -A --no-config ..\\keep.ts run cold.ts",
      "deno run -A --no-config ..\\keep.ts compile --no-check cold.ts",
    ));
    const kept = readdirSync(d.path("temp"), { recursive: true });
    equal(kept.filter((path) => path.endsWith("proj/cold.ts")).length, 2);
    deepEqual(kept.filter((path) => /diary|notes|app\.e/.test(path)), []);
  });

  await t.step("audit hands a batch file its arguments whole", async () => {
    d.write({ "proj/args.cmd": `@node -p process.argv.join() %*` });
    const { all } = await falsework(`audit -- args "two words" "a&b"`);
    match(all, /node\.exe,two words,a&b\n/);
  });

  await t.step("--cached-only fetches nothing", async () => {
    let requests = 0;
    await using server = Deno.serve(
      { hostname: "127.0.0.1", port: 0, onListen() {} },
      () => {
        requests++;
        return new Response("", {
          headers: { "content-type": "text/javascript" },
        });
      },
    );
    const url = `http://127.0.0.1:${server.addr.port}/${Date.now()}.js`;
    d.write({ "proj/remote.ts": `import "${url}";` });
    await fails(falsework("run -I --cached-only remote.ts"), /127\.0\.0\.1/);
    equal(requests, 0);
    await succeeds(falsework("run -I remote.ts"));
    equal(requests, 1);
  });
});

withWine.test("Node on Windows", async (t) => {
  const { tarball, manifest } = await packed();
  await using d = await windows({
    "My Work/package.json": {
      dependencies: manifest.dependencies,
      scripts: { test: "node -r @falsework/assert/register src/args.js" },
    },
    "My Work/src/pay.js": `const { assert } = require("@falsework/assert");
exports.pay = (total) => {
  assert(total <= Math.abs(10));
};`,
    "My Work/src/bug.js": `require("./PAY.js").pay(12);`,
    "My Work/src/args.js":
      `require("./Pay.js").pay(1); console.log(JSON.stringify(process.argv.slice(2)));`,
    "My Work/lib/halt.mjs":
      `import { assert, fail } from "@falsework/assert"; assert(1); fail();`,
    "bin/deno.cmd": "@C:\\deno\\deno.exe %*",
  });
  const flags = [
    "--os=win32",
    "--cpu=x64",
    "--ignore-scripts",
    "--no-bin-links",
  ];
  await succeeds(run("npm", ["install", ...flags], { cwd: d.path("My Work") }));
  await unpack(tarball, d.path("My Work/node_modules/@falsework/assert"));
  const cli = `node_modules/@falsework/assert/${manifest.bin.falsework}`;
  const falsework = (...args) => d.start("My Work", ["node", cli, ...args]);
  const inFolder = (...lines) => d.cmd(`cd /d "d:\\My Work"`, ...lines);

  await t.step("register explains a failure", async () => {
    await fails(
      inFolder("node --import @falsework/assert/register src\\bug.js"),
      /assert\(total <= Math.abs\(10\)\) +src\/pay\.js:3:3.*\n +total +=> 12/,
    );
  });

  await t.step(
    "a failure that is not explained has a relative path",
    async () => {
      await fails(
        inFolder("node --conditions=debug src\\bug.js"),
        /assert\(total <= Math.abs\(10\)\) +src\/pay\.js:3:3/i,
      );
    },
  );

  await t.step(
    "audit hands its command over whole, and counts each file once",
    async () => {
      const words = ["two words", "a&b", "%OS%", 'a "quote"', ""];
      const { all } = await succeeds(falsework(
        ...["audit", "SRC", "--", "node", "-r", "@falsework/assert/register"],
        ...["D:\\My Work\\src\\args.js", ...words],
      ));
      equal(all.split("\n")[0], JSON.stringify(words));
      match(all, /audited 1 call, of which 1 ran/);
    },
  );

  await t.step(
    "audit finds npm, and tells of a program that is not there",
    async () => {
      const { all } = await succeeds(
        inFolder(`node ${cli} audit src -- npm test`),
      );
      match(all, /audited 1 call, of which 1 ran/);
      await fails(falsework("audit", "--", "nowhere"), /did not start|exited/);
    },
  );

  await t.step(
    "strip leads what always throws to the part without marks",
    async () => {
      await succeeds(falsework("strip", "lib", "--out", "out"));
      match(d.read("My Work/out/halt.mjs"), /"@falsework\/assert\/stripped"/);
      await fails(falsework("strip", "lib", "--out", "LIB"), /would overwrite/);
    },
  );

  await t.step("a Deno that npm installed as deno.cmd is found", async () => {
    await fails(
      inFolder(
        "set PATH=C:\\node;D:\\bin;C:\\windows\\system32",
        `node ${cli} run nowhere.ts`,
      ),
      /nowhere\.ts: there is no such file/,
    );
  });
});
