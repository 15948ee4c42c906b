import { deepEqual, equal, match } from "../support/assert.ts";
import { ROOT_URL, succeeds } from "../support/process.ts";
import { project } from "../support/project.ts";

const LEVELS = ["trace", "debug", "info", "warn", "error", "panic", "fatal"];
const ORDER = ["trace", "debug", "info", "warn", "error", "fatal", "panic"];
const HEAD = `import * as log from "@falsework/assert/log";`;

Deno.test("each level prints exactly the lines at or above it, in either mode", async () => {
  using p = project({
    "main.ts": `${HEAD}
    for (const level of ${JSON.stringify(LEVELS)}) {
      try { log[level](() => (console.log(level), level)); } catch { console.log("threw"); }
    }`,
  });
  for (const [rank, level] of [...ORDER, "off"].entries()) {
    const { code, out, err } = await p.falsework(
      "run",
      rank % 2 ? "--debug" : "--release",
      "--log",
      level,
      "main.ts",
    );
    const shown = LEVELS.filter((name) => ORDER.indexOf(name) >= rank);
    deepEqual(
      err.split("\n").filter(Boolean).map((line) =>
        /^\d{4}-\S+Z (\w+) +(\w+)$/.exec(line).slice(1)
      ),
      shown.map((name) => [name.toUpperCase(), name]),
    );
    deepEqual(
      out.split("\n").filter(Boolean),
      shown.flatMap((name) => name === "panic" ? [name, "threw"] : name),
    );
    equal(code, shown.includes("fatal") ? 1 : 0);
  }
});

Deno.test("with the log off the graph holds no logging code", async () => {
  using p = project({ "main.ts": HEAD });
  await succeeds(p.falsework("init"));
  const files = async (mode) =>
    (await succeeds(
      p.deno("info", `--import-map=import_map.${mode}.json`, "main.ts"),
    )).out;
  match(await files("debug"), /log\/write\.ts/);
  deepEqual(
    [...new Set((await files("release")).match(/(?<=\/)src\/[\w/]+\.ts/g))]
      .sort(),
    ["src/log/levels/off.ts", "src/log/types.ts"],
  );
});

Deno.test("formats, channels, callers, JSON and another output", async () => {
  using p = project({
    "main.ts": `${HEAD}
    log.configure({ output: (line) => console.log(line.replace(/\\d{4}-[^Z]+Z/, "T")) });
    log.info("got %d", 1, { a: [2] });
    log.warn({ a: 1 }, "two\\nlines");
    log.channel("net").error(() => console.log("called"));
    log.channel("io").trace("below the level");
    log.configure({ caller: true, format: "json" });
    (function save() { log.channel("io").debug("100%d"); })();`,
  });
  deepEqual(
    (await succeeds(p.falsework("run", "--channels=io", "main.ts"))).out.trim()
      .split("\n"),
    [
      "T INFO  got 1 { a: [2] }",
      "T WARN  { a: 1 } two\\nlines",
      '{"time":"T","level":"debug","channel":"io","caller":"save","message":"100%d"}',
    ],
  );
});

Deno.test("channels are chosen by pattern, in every build", async () => {
  const names = ["io", "worker:a", "worker:idle", "my-worker:a", "a.b", "a+b"];
  using p = project({
    "main.ts": `${HEAD}
    ${names.map((name) => `log.channel("${name}").info("written");`).join("")}
    for (const name of ${
      JSON.stringify(names)
    }) log.channel(name).info("computed");`,
  });
  for (
    const [patterns, on, ...flags] of [
      ["worker:*", ["worker:a", "worker:idle"]],
      ["-*:idle,*r:*", ["worker:a", "my-worker:a"], "--release"],
      ["*,-*worker*", ["io", "a.b", "a+b"], "--no-explain"],
      ["a.b,worker,(", ["a.b"], "--release"],
      ["-io", []],
    ]
  ) {
    const { err } = await succeeds(
      p.falsework(
        "run",
        ...flags,
        "--log=info",
        "--channels",
        patterns,
        "main.ts",
      ),
    );
    deepEqual(
      err.match(/(?<=INFO {2}).*/g) ?? [],
      ["written", "computed"].flatMap((how) =>
        on.map((name) => `[${name}] ${how}`)
      ),
      patterns,
    );
  }
});

Deno.test("redaction holds for the first argument too", async () => {
  using p = project({
    "main.ts":
      `${HEAD}import { configure } from "${ROOT_URL}report.ts"; configure({ redact: /password/ });
      log.info(JSON.stringify({ password: "hunter2" })); log.info("password=%s", "hunter2"); log.info("password=hunter2", 1); log.info("name=%s", "ada");`,
  });
  const { err } = await succeeds(p.falsework("run", "main.ts"));
  deepEqual(err.match(/(?<=INFO {2}).*/g), [
    "[redacted]",
    "password=[redacted]",
    "[redacted] 1",
    "name=ada",
  ]);
});

Deno.test("under redact: true, the log prints only text that the programmer wrote", async () => {
  using p = project({
    "main.ts":
      `${HEAD}import { configure } from "${ROOT_URL}report.ts"; configure({ redact: true });
      const pin = String(6 * 7);
      log.info(\`pin \${pin}\`);
      log.info("pin " + pin, 1);
      log.info("pin: %s", pin);`,
  });
  for (const flags of [["-R"], []]) {
    const { err } = await succeeds(p.falsework("run", ...flags, "main.ts"));
    deepEqual(err.match(/(?<=INFO {2}).*/g), [
      "[redacted]",
      "[redacted] [redacted]",
      "pin: [redacted]",
    ]);
  }
});
