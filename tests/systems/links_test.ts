// What is written or deleted stays in its own folder, whatever links stand there.

import { deepEqual, equal, ok } from "../support/assert.ts";
import {
  lstatSync,
  readdirSync,
  readlinkSync,
  rmSync,
  symlinkSync,
} from "node:fs";
import { onUnix, withCompileOnUnix } from "../support/needs.ts";
import {
  COMPILE_ENV,
  deno,
  fails,
  folder,
  ROOT_URL,
  succeeds,
} from "../support/process.ts";
import {
  falsework,
  HEAD,
  keepingViews,
  probe,
  project,
} from "../support/project.ts";

onUnix.test("strip writes through no link in its output", async () => {
  using p = project({
    "src/a.ts": `${HEAD}assert(1);`,
    "src/lib/b.ts": "export {};",
    "mine/a.ts": "mine",
    "mine/b.ts": "mine",
    "out/.keep": "",
  });
  symlinkSync(p.path("mine/a.ts"), p.path("out/a.ts"));
  symlinkSync(p.path("mine"), p.path("out/lib"));
  const strip = () => p.falsework("strip", "src", "--out", "out");
  await fails(strip(), /out\/lib\/b\.ts: a link leads this copy out of out/);
  rmSync(p.path("out/lib"));
  await succeeds(strip());
  ok(lstatSync(p.path("out/a.ts")).isFile());
  deepEqual([p.read("mine/a.ts"), p.read("mine/b.ts")], ["mine", "mine"]);
});

onUnix.test("bundle does not overwrite a source through a linked folder", async () => {
  using p = project({ "src/a.js": "console.log(1) // mine" });
  symlinkSync(p.path("src"), p.path("site"));
  await fails(
    p.falsework("bundle", "src/a.js", "--outdir", "site"),
    /would overwrite/,
  );
  equal(p.read("src/a.js"), "console.log(1) // mine");
});

onUnix.test("the cache writes through no link", async () => {
  using p = project({ "a.ts": `${HEAD}assert(1);`, "mine.txt": "mine" });
  const env = { XDG_CACHE_HOME: p.path("cache"), DENO_DIR: "" };
  const { denoDir } = JSON.parse((await deno(["info", "--json"])).out);
  p.write({ "cache/.keep": "" });
  symlinkSync(denoDir, p.path("cache/deno"));
  await succeeds(falsework(["strip", "a.ts"], p.dir, env));
  const names = readdirSync(p.path("cache/falsework"));
  ok(names.length > 1);
  for (const name of names) {
    rmSync(p.path("cache/falsework", name));
    symlinkSync(p.path("mine.txt"), p.path("cache/falsework", name));
  }
  await succeeds(falsework(["strip", "a.ts"], p.dir, env));
  equal(p.read("mine.txt"), "mine");
});

onUnix.test("of the temporary folders, only ours whose process has ended are deleted", async () => {
  const { out } = await deno(["eval", "console.log(`${Deno.pid}`)"]);
  const ended = `${out.trim()} ${Deno.hostname()}`;
  using p = project({ "main.ts": probe("a"), "mine/owner": ended });
  using temp = folder({
    "falsework-ended/owner": ended,
    // The name that the run wants is taken, so it looks for folders to delete.
    "falsework-graph/owner": `${Deno.pid} ${Deno.hostname()}`,
    "falsework-elsewhere/owner": `${out.trim()} another-machine`,
    "falsework-notes/owner": `${ended}, says the user`,
    "falsework-clone/README.md": "",
    "other/owner": ended,
  });
  symlinkSync(p.path("mine"), temp.path("falsework-link"));
  symlinkSync(p.path("mine"), temp.path("falsework-ended/link"));
  const kept = readdirSync(temp.dir).filter((it) => it !== "falsework-ended");
  await succeeds(falsework(["run", "main.ts"], p.dir, { TMPDIR: temp.dir }));
  deepEqual(readdirSync(temp.dir).sort(), kept.sort());
  equal(p.read("mine/owner"), ended);
});

// Windows makes such a link a junction, which would resolve a relative target from the working folder.
withCompileOnUnix.test("in the disk view, a package's relative link has an absolute target inside the view", async () => {
  using p = project({
    "main.ts": `import "dep"; ${probe("a")}`,
    "package.json": { type: "module", dependencies: { dep: "*" } },
    "node_modules/.store/dep/package.json": { name: "dep", version: "1.0.0" },
    "node_modules/.store/dep/index.js": "",
  });
  symlinkSync(".store/dep", p.path("node_modules/dep"));
  using temp = folder({ "keep.ts": keepingViews(ROOT_URL) });
  await succeeds(deno(
    [
      "run",
      "-A",
      "--no-config",
      temp.path("keep.ts"),
      "compile",
      "--no-check",
      "main.ts",
    ],
    { cwd: p.dir, env: { ...COMPILE_ENV, TMPDIR: temp.dir } },
  ));
  const view = readdirSync(temp.dir).find((name) => name.includes("compile"));
  const packages = temp.path(view, "copy", p.path("node_modules"));
  equal(readlinkSync(`${packages}/dep`), `${packages}/.store/dep`);
});
