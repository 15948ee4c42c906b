import { deepEqual, equal, ok } from "../support/assert.ts";
import {
  deno,
  fails,
  folder,
  ROOT,
  run,
  succeeds,
  WINDOWS,
} from "../support/process.ts";
import { CLI, copyPackage } from "../support/project.ts";
import { startRegistry } from "../support/registry.ts";

const PROBE = `import { assert } from "@falsework/assert";
  export function probe(): string { try { assert(false); return "off"; } catch { return "on"; } }`;
const APP = {
  "probe.ts": PROBE,
  "util/name.ts": `export const name = "own";`,
  "worker.ts": `import { probe } from "@acme/lib"; self.postMessage(probe());`,
  "main.ts": `
    import { dequal } from "dequal/lite";
    import { name } from "~/name.ts";
    import { probe } from "./probe.ts";
    import { probe as library } from "@acme/lib";
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    const { data } = await new Promise((resolve) => worker.onmessage = resolve);
    worker.terminate();
    console.log(probe(), library(), data, name, dequal(1, 1));`,
};
const OWN = { "~/": "./util/", dequal: "npm:dequal@^2.0.3" };
const ON = "on on on own true\n", OFF = "off off off own true\n";
const inFolder = (name, files) =>
  Object.fromEntries(
    Object.entries(files).map(([path, text]) => [`${name}/${path}`, text]),
  );
const library = (range) => ({
  "deno.json": {
    name: "@acme/lib",
    version: "1.0.0",
    license: "MIT",
    exports: "./mod.ts",
    imports: { "@falsework/assert": `jsr:@falsework/assert@${range}` },
  },
  "mod.ts": PROBE,
});

async function switches(options, entry = "main.ts", cli = CLI) {
  await succeeds(deno(["run", "-A", "--no-config", cli, "init"], options));
  for (const [mode, expected] of [["debug", ON], ["release", OFF]]) {
    const map = `import_map.${mode}.json`;
    equal(
      (await succeeds(
        deno(["run", "-RI", `--import-map=${map}`, entry], options),
      )).out,
      expected,
    );
    ok(!Deno.readTextFileSync(`${options.cwd}/${map}`).includes("file:"));
  }
}

Deno.test("copies from a registry", async (t) => {
  await using registry = startRegistry();
  using temp = folder({
    ...inFolder("lib", library("^1.0.0")),
    ...inFolder("app", APP),
    "cache/.keep": "",
  });
  const { npmCache } = JSON.parse((await deno(["info", "--json"])).out);
  Deno.symlinkSync(npmCache, temp.path("cache/npm"), {
    type: WINDOWS ? "junction" : "dir",
  });
  const env = { JSR_URL: registry.url, DENO_DIR: temp.path("cache") };
  const publish = (name) =>
    succeeds(
      deno([
        "publish",
        "--token",
        "x",
        "--no-check",
        "--allow-dirty",
        "--no-provenance",
      ], { cwd: temp.path(name), env }),
    );
  for (const version of ["1.0.0", "2.0.0", "2.1.0"]) {
    copyPackage(temp.path(version), version);
    await publish(version);
  }
  await publish("lib");
  const app = { cwd: temp.path("app"), env };
  const imports = {
    ...OWN,
    "@falsework/assert": "jsr:@falsework/assert@2.0.0",
    "@acme/lib": "jsr:@acme/lib@1",
  };
  temp.write({ "app/deno.json": { imports } });
  const task = (...args) => deno(["task", "-q", ...args], app);

  await t.step(
    "two versions at once, set up by the published command",
    async () => {
      await switches(app, "main.ts", "jsr:@falsework/assert@2.0.0/cli");
      await succeeds(task("maps:check"));
      const { copies } = JSON.parse(
        (await succeeds(
          task(
            "falsework",
            "status",
            "--json",
            "--import-map=import_map.release.json",
            "main.ts",
          ),
        )).out,
      );
      deepEqual(copies.map(({ root, mode }) => [root.slice(-6, -1), mode]), [[
        "1.0.0",
        "release",
      ], ["2.0.0", "release"]]);
    },
  );

  await t.step(
    "tags, channels and the log level reach a published copy",
    async () => {
      temp.write({
        "app/tagged.ts":
          `import { hasTag } from "@falsework/assert/tags"; import * as log from "@falsework/assert/log";
      log.channel("io").trace(hasTag("pro"));`,
      });
      const { err } = await succeeds(
        task(
          "run:release",
          "--check",
          "--tags=pro",
          "--channels=io",
          "--log=trace",
          "tagged.ts",
        ),
      );
      ok(err.includes("TRACE [io] true"), err);
    },
  );

  await t.step("a stale map cannot pass unnoticed", async () => {
    temp.write({
      "app/deno.json": temp.read("app/deno.json").replace(
        '"jsr:@falsework/assert@2.0.0"',
        '"jsr:@falsework/assert@2.1.0"',
      ),
    });
    await fails(
      task("maps:check"),
      /stale or missing: import_map\.debug\.json/,
    );
    equal((await succeeds(task("run:debug", "-R", "main.ts"))).out, ON);
    temp.write({ "app/newer.ts": `import "jsr:@falsework/assert@2.1.0";` });
    await fails(
      deno(["run", "--import-map=import_map.debug.json", "newer.ts"], app),
      /STALE-MAP/,
    );
    await succeeds(task("maps"));
    await succeeds(task("maps:check"));
  });

  await t.step("with no lock file, a run follows a newer version", async () => {
    temp.write({
      "float/deno.json": {
        lock: false,
        imports: { "@falsework/assert": "jsr:@falsework/assert@2" },
      },
      "float/main.ts": `${PROBE} console.log(probe());`,
    });
    const options = { cwd: temp.path("float"), env };
    const says = async () =>
      (await succeeds(
        deno(["run", "-A", "--no-config", CLI, "run", "main.ts"], options),
      )).out;
    equal(await says(), "on\n");
    copyPackage(temp.path("2.2.0"), "2.2.0");
    await publish("2.2.0");
    await succeeds(deno(["cache", "--reload", "main.ts"], options));
    equal(await says(), "on\n");
  });

  await t.step("vendored", async () => {
    temp.write({ "app/deno.json": { imports, vendor: true } });
    await switches(app);
    ok(Deno.statSync(temp.path("app/vendor")).isDirectory);
  });

  await t.step("by URL", async () => {
    temp.write({
      ...inFolder("url", APP),
      "url/deno.json": {
        imports: {
          ...imports,
          "@falsework/assert": `${registry.url}@falsework/assert/2.1.0/mod.ts`,
        },
      },
    });
    await switches({ cwd: temp.path("url"), env });
  });

  await t.step("a dependency that does not load stops a map", async () => {
    temp.write({ "url/lost.ts": `import "jsr:@acme/absent@1";` });
    await fails(
      deno(["run", "-A", "--no-config", CLI, "map"], {
        cwd: temp.path("url"),
        env,
      }),
      /falsework: .*@acme\/absent/s,
    );
  });
});

Deno.test("a link to a git clone", async () => {
  using temp = folder({
    ...inFolder("lib", library("*")),
    ...inFolder("app", APP),
    "app/deno.jsonc": {
      links: ["../clone", "../lib"],
      imports: {
        ...OWN,
        "@falsework/assert": "jsr:@falsework/assert@*",
        "@acme/lib": "jsr:@acme/lib@1",
      },
    },
  });
  await succeeds(run("git", ["clone", "--quiet", ROOT, temp.path("clone")]));
  copyPackage(temp.path("clone"));
  await switches({ cwd: temp.path("app") });
});

Deno.test("a workspace", async () => {
  using temp = folder({
    "deno.json": { workspace: ["./packages/*"] },
    ...inFolder("packages/lib", library("*")),
    ...inFolder("packages/app", { ...APP, "deno.json": { imports: OWN } }),
  });
  copyPackage(temp.path("packages/falsework"));
  await switches({ cwd: temp.dir }, "packages/app/main.ts");
  equal(
    (await succeeds(
      deno(["run", "-A", "--no-config", CLI, "run", "-R", "main.ts"], {
        cwd: temp.path("packages/app"),
      }),
    )).out,
    ON,
  );
});

Deno.test("a path, with an importMap file, scopes and a package.json", async () => {
  using temp = folder({
    ...inFolder("app", APP),
    "app/lib/mod.ts": PROBE.replace("@falsework/assert", "checks"),
    "app/deno.json": { importMap: "maps/own.json", nodeModulesDir: "auto" },
    "app/package.json": { type: "module", dependencies: { dequal: "^2.0.3" } },
    "app/maps/own.json": {
      imports: {
        "~/": "../util/",
        "@acme/lib": "../lib/mod.ts",
        "@falsework/assert": "../../one/mod.ts",
      },
      scopes: { "../lib/": { checks: "../../two/mod.ts" } },
    },
  });
  for (const name of ["one", "two"]) copyPackage(temp.path(name));
  await switches({ cwd: temp.path("app") });
});
