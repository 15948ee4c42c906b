import { deepEqual, equal, match, ok } from "../support/assert.ts";
import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { onUnix } from "../support/needs.ts";
import { fails, succeeds } from "../support/process.ts";
import { CLI, IMPORTS, project } from "../support/project.ts";

const MODE =
  `import { DEBUG } from "@falsework/assert"; console.log("debug", DEBUG, Deno.args.join());`;

Deno.test("help, version and misuse", async () => {
  using p = project({});
  match((await succeeds(p.falsework("run", "--help"))).out, /Usage:/);
  match(
    (await succeeds(p.falsework("--version"))).out,
    /^falsework \d+\.\d+\.\d+\n$/,
  );
  const misuses = [
    [[], /Usage/],
    [["stauts"], /Did you mean "status"/],
    [["map", "--log", "loud"], /unknown log level "loud"/],
    [["map", "--target", "amiga"], /unknown target/],
    [["run"], /needs the file/],
    [["init", "--what"], /no flag --what/],
    [["map", "--debug", "--release"], /not both/],
    [["map", "--tags"], /needs a value/],
  ];
  for (const [args, says] of misuses) {
    equal((await fails(p.falsework(...args), says)).code, 2);
  }
});

Deno.test("run and test default to debug, bench to release; the rest passes through", async () => {
  using p = project({
    "main.ts": MODE,
    "a_test.ts": MODE,
    "a_bench.ts": MODE,
    "exit.ts": "Deno.exit(7)",
  });
  equal(
    (await p.falsework("run", "--seed", "1", "main.ts", "--release", "a b"))
      .out,
    "debug true --release,a b\n",
  );
  equal(
    (await p.falsework("run", "--release", "main.ts")).out,
    "debug false \n",
  );
  match((await p.falsework("test", "--", "x")).out, /debug true x/);
  match((await p.falsework("bench")).out, /debug false/);
  equal((await p.falsework("run", "exit.ts")).code, 7);
});

onUnix.test("standard input and signals reach the program", async () => {
  using p = project({
    "main.ts":
      `Deno.addSignalListener("SIGTERM", () => Deno.exit(9)); await Deno.stdin.readable.pipeTo(Deno.stdout.writable);`,
  });
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--no-config", CLI, "run", "main.ts"],
    cwd: p.dir,
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const writer = child.stdin.getWriter(), reader = child.stdout.getReader();
  await writer.write(new Uint8Array([65]));
  deepEqual([...(await reader.read()).value], [65]);
  child.kill("SIGTERM");
  equal((await child.status).code, 9);
  await Promise.all([writer.close(), reader.cancel()]);
});

Deno.test("init keeps comments, commas and line ends, and is safe to repeat", async () => {
  const imports = `\t"imports": ${JSON.stringify(IMPORTS)}, // why`;
  const lines = [
    "// top",
    "{",
    '\t"tasks": {',
    '\t\t"maps": "echo mine", // mine',
    "\t},",
    imports,
    "}",
    "",
  ];
  using p = project({ "main.ts": MODE, "deno.json": lines.join("\r\n") });
  match((await succeeds(p.falsework("init"))).out, /Kept your own task "maps"/);
  const after = p.read("deno.json");
  deepEqual(
    after.split("\r\n").filter((line) =>
      !line.includes("falsework ") && !line.includes('"falsework":')
    ),
    lines,
  );
  await succeeds(p.falsework("init"));
  equal(p.read("deno.json"), after);
  equal(
    (await succeeds(p.deno("task", "-q", "run:debug", "main.ts"))).out,
    "debug true \n",
  );
  equal((await p.falsework("map")).out, p.read("import_map.debug.json"));
  await succeeds(p.falsework("init", "--tags", "pro", "--no-lock"));
  match(p.read("deno.json"), /map --check --tags=pro --no-lock/);
  await succeeds(p.deno("task", "maps:check"));
  p.write({ "import_map.debug.json": "" });
  await fails(
    p.deno("task", "maps:check"),
    /Run `falsework init --tags=pro --no-lock`/,
  );
});

Deno.test("bad input names the file and line, and nothing is written", async () => {
  const rows = [
    [{ "deno.json": '{\n"imports": {\n"a" 1}}' }, /deno\.json:3: cannot parse/],
    [{ "deno.json": "\ufeff{}" }, /deno\.json:1: .*byte-order mark/],
    [
      { "deno.json": '{\n"imports": []}' },
      /deno\.json:2: imports must be an object/,
    ],
    [
      {
        "deno.json": Buffer.from(
          `{\n// café\n"imports": ${JSON.stringify(IMPORTS)}}`,
          "latin1",
        ),
      },
      /deno\.json:2: this line is not UTF-8/,
    ],
    [{ "deno.json": "{}" }, /does not use @falsework\/assert/],
    [
      { "a.ts": "/* licence\n*/\n// @build pro &&\n" },
      /a\.ts:3: malformed @build/,
    ],
    [{ "a.ts": "// @build (a || b\n" }, /a\.ts:1: malformed/],
    [
      { "a.ts": "", "a.debug.ts": "", "a.pro.ts": "" },
      /a\.debug\.ts:1 and a\.pro\.ts:1 tie/,
    ],
    [
      { "import_map.release.json": "{}" },
      /import_map\.release\.json was not written by falsework/,
    ],
  ];
  for (const [files, says] of rows) {
    using p = project(files);
    const config = p.read("deno.json");
    const { err } = await fails(p.falsework("init", "--tags", "pro"), says);
    ok(
      !err.includes("    at ") && !existsSync(p.path("import_map.debug.json")),
    );
    equal(p.read("deno.json"), config);
  }
});

Deno.test("a debug build that would leave a copy off is refused", async () => {
  using p = project({
    "deno.json": {
      scopes: { "./copy/mod.ts": { "./other.ts": "./copy/release.ts" } },
    },
    "copy/mod.ts": `// @falsework-entry\nexport * from "./other.ts";`,
    "copy/release.ts": "",
  });
  await fails(p.falsework("map"), /cannot make a debug build/);
});

Deno.test("a transpiled copy cannot be switched, so a debug build is refused", async () => {
  using p = project({
    "main.ts": `import "./cdn/@falsework/assert/mod.js";`,
    "cdn/@falsework/assert/mod.js": "export {};",
  });
  await fails(
    p.falsework("run", "main.ts"),
    /cannot make a debug build.*mod\.js/,
  );
  await succeeds(p.falsework("run", "--release", "main.ts"));
});
