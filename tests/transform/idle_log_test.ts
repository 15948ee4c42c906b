import { deepEqual, equal } from "../support/assert.ts";
import { explain } from "@falsework/assert/transform";
import { evaluate } from "../support/evaluate.ts";
import { withProcesses } from "../support/needs.ts";
import { succeeds } from "../support/process.ts";
import { project } from "../support/project.ts";

Deno.test("a check inside or beside a log call that is off still runs", async () => {
  for (
    const body of [
      "log.trace(assert(Math.abs(n) > 0))",
      "log.trace(`${assumeExists(n || null)}`)",
      "log.trace([n].map((x) => assert(x)))",
      "assert(n.toFixed() > 0) ?? log.trace(n)",
    ]
  ) {
    const { code } = explain(
      `import { assert, assumeExists } from "@falsework/assert"; import * as log from "@falsework/assert/log";
      const n = 0, f = () => ${body};
      try { f() } catch (error) { print(error.name) }`,
      { log: "info" },
    );
    deepEqual(await evaluate(code, "debug"), ["AssertionError"], body);
  }
});

withProcesses.test("in an explained build, a log call that is off evaluates nothing", async () => {
  using p = project({
    "main.ts": `import * as log from "@falsework/assert/log"
      const seen = [], see = (word) => (seen.push(word), word), io = log.channel("io")
      let n = 0
      log.trace(see("trace"))
      log.debug(see("debug"))
      io.info(\`\${see("io")}\`)
      if (n === 0) log.trace(see("branch")); else see("else")
      const value = [1].map(() => log.trace(see("arrow")))[0] ?? "nothing"
      log.trace(++n)
      log.trace(await see("awaited"))
      console.log(seen.join(), value, n)`,
  });
  const says = async (...flags) =>
    (await succeeds(p.falsework("run", ...flags, "main.ts"))).out;
  equal(await says(), "debug,awaited nothing 1\n");
  equal(await says("--log=info", "--channels=io"), "io,awaited nothing 1\n");
  equal(
    await says("--log=trace"),
    "trace,debug,branch,arrow,awaited nothing 1\n",
  );
});
