import { equal } from "../support/assert.ts";
import { delimiter, dirname } from "node:path";
import { withCompileOnUnix } from "../support/needs.ts";
import { COMPILE_ENV, folder, ROOT, run } from "../support/process.ts";

withCompileOnUnix.test("the commands of the proof print what the page shows", async () => {
  using temp = folder();
  const [, proof] = Deno.readTextFileSync(`${ROOT}docs/reference/verify.md`)
    .split(
      "\n## The proof\n",
    );
  const blocks = [
    ...proof.matchAll(/```sh\n([^]*?)```\n\n```text\n([^]*?)```/g),
  ];
  equal(blocks.length, 2);
  const env = {
    ...COMPILE_ENV,
    TMPDIR: temp.dir,
    PATH: dirname(Deno.execPath()) + delimiter + Deno.env.get("PATH"),
  };
  for (const [, commands, shown] of blocks) {
    equal((await run("bash", ["-c", commands], { env })).out, shown);
  }
});
