import { doesNotMatch } from "../support/assert.ts";
import { onUnix } from "../support/needs.ts";
import { fails, run } from "../support/process.ts";
import { CLI } from "../support/project.ts";

onUnix.test("an old Deno is told which version is needed", async () => {
  const running = run("npx", [
    "-y",
    "deno@2.2.15",
    "run",
    "-qA",
    "--no-config",
    CLI,
    "run",
    "examples/bounds.ts",
  ]);
  const { err } = await fails(
    running,
    /needs Deno 2\.8\.3 or later, but this is 2\.2\.15/,
  );
  doesNotMatch(err, /\n +at /);
});
