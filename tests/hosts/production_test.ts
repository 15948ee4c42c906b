// What a deployed Node app holds, and what it tells its clients.

import { cpSync, existsSync } from "node:fs";
import {
  deepEqual,
  doesNotMatch,
  equal,
  match,
  ok,
} from "../support/assert.ts";
import { onUnix } from "../support/needs.ts";
import { npmApp, packed } from "../support/packed.ts";
import { fails, folder, ROOT, run, succeeds } from "../support/process.ts";
import { framework, served } from "../support/servers.ts";

onUnix.test("Fastify in production sends no report to the client, and logs all of it", async () => {
  using app = await framework(["fastify@5"], {
    "server.js": `import Fastify from "fastify";
import { assertEquals } from "@falsework/assert/always";
const app = Fastify({ logger: { stream: process.stdout } });
const stored = { name: "ada", passwordHash: "c0ffee" };
app.get("/plain", () => assertEquals(stored, { name: "ada", passwordHash: "decade" }));
app.get("/worded", () => assertEquals(stored, { name: "bob" }, "the user changed"));
await app.listen({ host: "127.0.0.1", port: Number(process.env.PORT) });`,
  });
  const [plain, worded, log] = await served(app, "node server.js", [
    "/plain",
    "/worded",
  ], { NODE_ENV: "production" });
  equal(JSON.parse(worded).message, "the user changed");
  match(JSON.parse(plain).message, /^Expected/);
  doesNotMatch(
    plain + worded,
    /assertEquals|server\.js|Diff|passwordHash|c0ffee/,
  );
  const [{ err }] = log.split("\n").filter((line) => line.includes('"err"'))
    .map((line) => JSON.parse(line));
  match(
    err.stack,
    /assertEquals\(stored, .*server\.js:5:[^]*Diff[^]*- +passwordHash: "c0ffee"/,
  );

  const [full] = await served(app, "node server.js", ["/plain"]);
  match(full, /server\.js:5:.*c0ffee/);
});

const main = (name) =>
  `import { assert, assertNever } from "${name}";
const kind = process.argv[2];
assert((console.log("checked"), kind !== "a"));
if (kind === "a") console.log("served");
else assertNever(kind);`;

onUnix.test("strip says what its output needs of a development dependency", async () => {
  using app = await npmApp([], {
    "package.json": {
      type: "module",
      devDependencies: { "@falsework/assert": "*" },
    },
    "dist/main.js": main("@falsework/assert"),
    "plain/main.js":
      `import { assert } from "@falsework/assert"; assert(process.pid);`,
  });
  const strip = async (dir) =>
    (await succeeds(app.falsework("strip", dir, "--out", `out-${dir}`))).all;
  match(
    await strip("dist"),
    /dist.main\.js still needs @falsework\/assert.*only in devDependencies.*@falsework\/runtime/,
  );
  doesNotMatch(await strip("plain"), /warning/);
});

onUnix.test("the manual's steps deploy an app with no parser", async () => {
  using app = folder({
    "package.json": { type: "module" },
    "dist/main.js": main("@falsework/runtime"),
  });
  using server = folder();
  const tarballs = {};
  for (const name of ["assert", "runtime"]) {
    cpSync(
      (await packed(name)).tarball,
      app.path(tarballs[name] = `${name}.tgz`),
    );
  }
  const [, section] = Deno.readTextFileSync(`${ROOT}docs/releasing.md`).split(
    "## Deploying on Node",
  );
  const [building, starting] = section.match(/(?<=```sh\n)[^`]*/g);
  const shell = (script, cwd) =>
    succeeds(
      run("sh", [
        "-ec",
        script.replace(/(?<=install.* )@falsework\/(\w+)/g, "./$1.tgz"),
      ], { cwd }),
    );
  doesNotMatch((await shell(building, app.dir)).all, /warning/);
  for (
    const name of [
      "package.json",
      "package-lock.json",
      "release",
      tarballs.runtime,
    ]
  ) {
    cpSync(app.path(name), server.path(name), { recursive: true });
  }
  const { out } = await shell(
    starting.replace("main.js", "main.js a"),
    server.dir,
  );
  match(out, /served\n$/);
  doesNotMatch(out, /checked/);
  await fails(
    run("node", ["release/main.js", "b"], { cwd: server.dir }),
    /AssertionError/,
  );
  ok(!existsSync(server.path("node_modules/@falsework/assert")));
  const { packages } = JSON.parse(
    server.read("node_modules/.package-lock.json"),
  );
  deepEqual(Object.keys(packages), ["node_modules/@falsework/runtime"]);
});
