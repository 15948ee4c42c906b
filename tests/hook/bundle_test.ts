import { deepEqual, equal } from "../support/assert.ts";
import { deno, folder, succeeds } from "../support/process.ts";
import { copyPackage, probe, project } from "../support/project.ts";
import { startRegistry } from "../support/registry.ts";

Deno.test("the tool from JSR hooks a program that may not import from there, and leaves its lock file alone", async () => {
  await using registry = startRegistry();
  using clone = folder();
  const env = { JSR_URL: registry.url }, version = `0.0.${Date.now()}`;
  copyPackage(clone.dir, version);
  await succeeds(
    deno(["publish", "--token=x", "--no-check", "--allow-dirty"], {
      cwd: clone.dir,
      env,
    }),
  );
  using p = project({
    "main.ts": probe("main"),
    "deno.lock": { version: "5" },
  });
  const lock = p.read("deno.lock"),
    tool = `jsr:@falsework/assert@${version}/cli`;
  const { all } = await succeeds(
    deno(["run", "-Aq", "--no-config", tool, "run", "--no-remote", "main.ts"], {
      cwd: p.dir,
      env,
    }),
  );
  deepEqual([all, p.read("deno.lock")], ["main explained\n", lock]);
});

Deno.test("only an audited run loads the audit", async () => {
  using p = project({ "main.ts": `console.log(typeof __falseworkAudit);` });
  equal(
    (await succeeds(p.falsework("run", "-A", "main.ts"))).out,
    "undefined\n",
  );
  equal((await p.falsework("run", "--audit", "-A", "main.ts")).out, "object\n");
});
