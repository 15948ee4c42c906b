import { doesNotMatch, equal, match } from "../support/assert.ts";
import { deno, fails, folder, ROOT_URL, succeeds } from "../support/process.ts";
import {
  copyPackage,
  HEAD,
  IMPORTS,
  probe,
  project,
} from "../support/project.ts";

const FAILING = `${HEAD}Deno.test("t", () => assert(1 + 1 === 3));`;
const LINKED = {
  links: ["./clone"],
  exclude: ["clone"],
  imports: { "@falsework/assert": "jsr:@falsework/assert@*" },
};

Deno.test("init tells of tests that cannot fail, and --default debug makes them fail", async () => {
  const lint = { plugins: [`${ROOT_URL}lint.ts`], rules: { tags: [] } };
  using p = project({
    "deno.json": { ...LINKED, lint },
    "a_test.ts": FAILING,
    "main.ts": probe("a"),
  });
  copyPackage(p.path("clone"));
  match(
    (await succeeds(p.falsework("init"))).out,
    /1 test file with debug checks.*a_test\.ts\n.*always.*--default debug/,
  );
  const release = p.read("deno.json");
  await succeeds(p.deno("test", "--no-check"));
  await fails(p.deno("lint", "a_test.ts"), /no-debug-check-in-test/);

  doesNotMatch(
    (await succeeds(p.falsework("init", "--default", "debug"))).out,
    /warning/,
  );
  await fails(p.deno("test", "--no-check"), /AssertionError/);
  await succeeds(p.deno("lint", "a_test.ts"));
  equal(
    (await succeeds(p.falsework("run", "--release", "main.ts"))).out,
    "a stripped\n",
  );
  equal(
    (await succeeds(
      p.deno("run", "--import-map=import_map.release.json", "main.ts"),
    )).out,
    "a release\n",
  );
  doesNotMatch(
    (await succeeds(p.falsework("bundle", "main.ts"))).out,
    /planted/,
  );
  await succeeds(p.deno("task", "maps"));
  await succeeds(p.deno("task", "maps:check"));
  equal((await succeeds(p.deno("run", "main.ts"))).out, "a debug\n");

  await succeeds(p.falsework("init", "--default", "release"));
  equal(p.read("deno.json"), release);
  await fails(
    p.falsework("init", "--default", "debgu"),
    /Did you mean "debug"/,
  );
});

Deno.test("--default debug goes into the importMap file, beside the user's scopes", async () => {
  using p = project({
    "deno.json": { importMap: "maps/own.json" },
    "maps/own.json": { imports: IMPORTS, scopes: { "../": { x: "../x.ts" } } },
    "main.ts": `import "x"; ${probe("a")}`,
    "x.ts": "",
  });
  const before = p.read("maps/own.json");
  await succeeds(p.falsework("init", "--default=debug"));
  equal((await succeeds(p.deno("run", "main.ts"))).out, "a debug\n");
  await succeeds(p.falsework("init", "--default=release"));
  equal(p.read("maps/own.json"), before);
});

Deno.test("a task runs the file that was named, in a subfolder or a member", async () => {
  using p = project({
    "deno.json": {
      workspace: ["member"],
      imports: IMPORTS,
      tasks: { dev: "deno task -q run:debug own.ts" },
    },
    "member/deno.json": {},
    ...Object.fromEntries(
      ["main.ts", "own.ts", "sub/main.ts", "sub/own.ts", "member/app.ts"].map((
        name,
      ) => [name, probe(name)]),
    ),
  });
  await succeeds(p.falsework("init"));
  for (
    const [at, args, file] of [
      ["sub", ["run:debug", "main.ts"], "sub/main.ts"],
      ["sub", ["falsework", "run", "../main.ts"], "main.ts"],
      ["member", ["run:debug", "app.ts"], "member/app.ts"],
      ["sub", ["dev"], "own.ts"],
    ]
  ) {
    const { out } = await succeeds(
      deno(["task", "-q", ...args], {
        cwd: p.path(at),
        env: { INIT_CWD: p.path(at) },
      }),
    );
    equal(out, `${file} explained\n`);
  }
});

Deno.test("the maps and tasks that version 1 of the format holds still work", async () => {
  const stored = (name) =>
    Deno.readTextFileSync(new URL(`./version_1/${name}`, import.meta.url));
  const names = [
    "deno.json",
    "import_map.debug.json",
    "import_map.release.json",
  ];
  using p = folder({
    ...Object.fromEntries(
      names.map((name) => [`app/${name}`, stored(`${name}.txt`)]),
    ),
    "app/main.ts":
      `import "./plan.ts"; import "./extra.ts"; import "../lib/mod.ts"; ${
        probe("a")
      }`,
    "app/plan.ts": `console.log("base");`,
    "app/plan.pro.ts": `console.log("pro");`,
    "app/extra.ts": `// @build trial\nconsole.log("trial");`,
    "app/a_test.ts": FAILING,
    "lib/mod.ts": `import "helper";`,
    "lib/helper.ts": "",
  });
  copyPackage(p.path("falsework"));
  const inApp = (...args) => deno(args, { cwd: p.path("app") });
  for (
    const [args, build] of [
      [["run", "--import-map=import_map.debug.json"], "debug"],
      [["run", "--import-map=import_map.release.json"], "release"],
      [["task", "-q", "run:debug"], "explained"],
      [["task", "-q", "run:release"], "stripped"],
    ]
  ) equal((await succeeds(inApp(...args, "main.ts"))).out, `pro\na ${build}\n`);
  await fails(inApp("task", "test:debug", "--no-check"), /AssertionError/);
  await succeeds(inApp("task", "maps:check"));
  await succeeds(inApp("task", "maps"));
  equal(p.read("app/deno.json"), stored("deno.json.txt"));
});

Deno.test("init names the URLs that it skips, and writes no permission into the tasks", async () => {
  let requests = 0;
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    ({ url }) => {
      requests++;
      return new Response("", {
        status: url.endsWith("gone.js") ? 404 : 200,
      });
    },
  );
  const host = `127.0.0.1:${server.addr.port}`;
  const base = `http://${host}/${crypto.randomUUID()}`;
  using p = project({
    "main.ts": probe("a"),
    "scripts/old.ts": `import "${base}/lib.js";`,
    "scripts/lazy.ts": `await import("${base}/gone.js");`,
  });
  const { err } = await succeeds(p.falsework("init"));
  match(err, /lib\.js, which scripts\/old\.ts imports: .*--allow-import/);
  match(err, /gone\.js, which scripts\/lazy\.ts imports/);
  equal(requests, 0);
  const config = p.read("deno.json");
  await succeeds(p.deno("task", "maps:check"));
  equal(
    (await succeeds(p.deno("task", "-q", "run:debug", "main.ts"))).out,
    "a explained\n",
  );

  for (const flag of [`--allow-import=${host}`, "-I"]) {
    const { out, err } = await succeeds(p.falsework("init", flag));
    match(out, /Left .* out of the tasks/);
    match(err, /scripts\/lazy\.ts/);
    doesNotMatch(err, /old\.ts/);
    equal(p.read("deno.json"), config);
  }

  // A permission that the tasks hold already is the user's to take out.
  const granted = config.replace(/"deno task --quiet [^"]*/g, "$& -I");
  p.write({ "deno.json": granted });
  await succeeds(p.deno("task", "maps"));
  equal(p.read("deno.json"), granted);
});
