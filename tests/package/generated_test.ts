import { deno, succeeds } from "../support/process.ts";

Deno.test("the generated files are fresh", async () => {
  await succeeds(deno(["run", "-A", "scripts/generate/main.ts", "--check"]));
});
