import { readdirSync } from "node:fs";
import { deepEqual, equal } from "../support/assert.ts";
import { onLinux, onUnix } from "../support/needs.ts";
import { run, succeeds } from "../support/process.ts";
import { CLI, probe, project } from "../support/project.ts";
import { hasSignalsOfDeno, SIGNAL_PROGRAMS } from "../support/signals.ts";

const DENO = Deno.execPath();
const tool = (...flags) => [DENO, "run", "-Aq", "--no-config", ...flags, CLI];

const STARTS = {
  "as one process": [[...tool(), "run"]],
  "without the permission to become Deno": [[
    ...tool("--deny-ffi=/usr/lib"),
    "run",
  ]],
  "under --audit": [[...tool(), "run", "--audit"], ["-A"]],
  "under --watch": [[...tool(), "run"], ["--watch"]],
};
for (const [name, [start, denoFlags]] of Object.entries(STARTS)) {
  onUnix.test(`signals arrive and end a run as under Deno, ${name}`, async () => {
    using p = project(SIGNAL_PROGRAMS);
    await hasSignalsOfDeno(start, p.dir, denoFlags);
  });
}

onLinux.test("the program has the process that it would have under Deno, cold and warm", async () => {
  using p = project({
    "three.txt": "third descriptor",
    "temp/.keep": "",
    "main.ts": `${probe("a")}
      const read = (path) => Deno.readTextFileSync("/proc/self/" + path);
      const { SHELL_PID, _, ...env } = Deno.env.toObject();
      console.log(JSON.stringify({
        isSameProcess: SHELL_PID === String(Deno.pid),
        children: read("task/" + Deno.pid + "/children"),
        signals: read("status").match(/^Sig(Blk|Ign).*/gm),
        modes: [0, 1, 2, 3].map((fd) => read("fdinfo/" + fd).match(/flags.*/)[0]),
        third: read("fd/3"),
        args: Deno.args,
        env,
      }));`,
  });
  async function seen(...words) {
    const line = `trap "" HUP; export SHELL_PID=$$; exec "$@" 3<three.txt`;
    const { out } = await succeeds(
      run("sh", ["-c", line, "sh", ...words, "-A", "main.ts", "", "é ü"], {
        cwd: p.dir,
        env: { TMPDIR: p.path("temp") },
      }),
    );
    const [build, facts] = out.split("\n");
    return [build, JSON.parse(facts)];
  }
  const [, plain] = await seen(DENO, "run");
  equal(plain.isSameProcess, true);
  // The variable is how a release copy in a child process knows that it is the wrong one.
  const env = { ...plain.env, FALSEWORK_BUILD: "debug" };
  for (const _ of ["cold", "warm"]) {
    deepEqual(await seen(...tool(), "run"), ["a explained", { ...plain, env }]);
  }
  deepEqual(readdirSync(p.path("temp")), [".keep"]);
});

onUnix.test("a warm run needs no permission for FFI, and asks for none", async () => {
  using p = project({ "main.ts": `${probe("a")} Deno.exit(7);` });
  // The parser is a native addon.
  await p.falsework("run", "main.ts");
  const flags = ["-RWES", "--allow-run", "--no-config"];
  const { code, all } = await run(
    DENO,
    ["run", "-q", ...flags, CLI, "run", "main.ts"],
    { cwd: p.dir },
  );
  deepEqual([code, all], [7, "a explained\n"]);
});
