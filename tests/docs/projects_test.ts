import { equal } from "../support/assert.ts";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { withProcesses } from "../support/needs.ts";
import { deno, folder, ROOT, succeeds } from "../support/process.ts";

withProcesses.test("the set-up in docs/reference/commands.md switches another project", async () => {
  const page = Deno.readTextFileSync(join(ROOT, "docs/reference/commands.md"));
  const [config, map, main] = [...page.matchAll(/```(?:json|ts)\n([^]*?)```/g)]
    .map((block) => block[1]);
  using temp = folder({
    "app/deno.json": config,
    "app/import_map.debug.json": map,
    "app/main.ts": main,
  });
  for (const name of ["deno.json", "mod.ts", "debug.ts", "release.ts", "src"]) {
    cpSync(join(ROOT, name), temp.path("falsework", name), { recursive: true });
  }
  const says = async (...flags) =>
    (await succeeds(
      deno(["run", ...flags, "main.ts"], { cwd: temp.path("app") }),
    )).out;
  equal(await says(), "checks are off\n");
  equal(await says("--import-map=import_map.debug.json"), "checks are on\n");
});
