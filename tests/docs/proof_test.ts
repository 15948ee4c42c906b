import { equal } from "../support/assert.ts";
import { delimiter, dirname } from "node:path";
import {
  CAN_COMPILE,
  COMPILE_ENV,
  folder,
  ROOT,
  run,
  WINDOWS,
} from "../support/process.ts";

Deno.test("the commands of the proof print what the page shows", {
  ignore: WINDOWS || !CAN_COMPILE,
}, async () => {
  using temp = folder();
  const [, proof] = Deno.readTextFileSync(`${ROOT}docs/verify.md`).split(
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
