import { deepEqual } from "../support/assert.ts";
import { probe, project, started } from "../support/project.ts";

/** Runs a command under a debugger, and gives each place at which it paused, and what it printed. */
async function debugged(p, [command, flag, ...args], last) {
  await using program = started(
    [command, `${flag}=127.0.0.1:0`, ...args],
    p.dir,
  );
  const [url] = (await program.until(/ws:\S+\s/)).match(/ws:\S+/);
  const socket = new WebSocket(url), scripts = new Map(), pauses = [];
  const closed = new Promise((resolve) => socket.onclose = resolve);
  let id = 0;
  const send = (method) => socket.send(JSON.stringify({ id: ++id, method }));
  socket.onopen = () =>
    ["Runtime.enable", "Debugger.enable", "Runtime.runIfWaitingForDebugger"]
      .forEach(send);
  socket.onmessage = ({ data }) => {
    const { method, params } = JSON.parse(data);
    if (method === "Debugger.scriptParsed") {
      scripts.set(params.scriptId, params.url);
    }
    if (method !== "Debugger.paused") return;
    const { scriptId, lineNumber } = params.callFrames[0].location;
    pauses.push(`${scripts.get(scriptId).split("/").pop()}:${lineNumber + 1}`);
    send("Debugger.resume");
  };
  const printed = await program.until(last);
  socket.close();
  await closed;
  return [pauses, printed.match(last)[0]];
}

Deno.test("--inspect-brk stops once, at the first line of the program that runs", async () => {
  using p = project({
    "main.ts": probe("main"),
    "importer.ts": `import { Kind } from "./types.ts"; import "./dep.ts"; ${
      probe("main")
    }`,
    "types.ts": `export type Kind = 1;`,
    "dep.ts": `export const n: number = 1;`,
    "strict.cjs":
      `#!/usr/bin/env node\n"use strict"; console.log("main", (function () { return typeof this; })());`,
    "a_test.ts": `Deno.test("t", () => console.log("main tested"));`,
    "server.ts":
      `console.log("main served"); export default { fetch: () => new Response() };`,
  });
  const rows = [
    [["run", "--inspect-brk", "main.ts"], ["main.ts:1"], "explained"],
    [["run", "--inspect-wait", "main.ts"], [], "explained"],
    [["run", "--inspect-brk", "importer.ts"], ["dep.ts:1"], "explained"],
    [["run", "--inspect-brk", "--release", "--no-strip", "main.ts"], [
      "main.ts:1",
    ], "release"],
    [
      ["run", "--inspect-brk", "-R", "strict.cjs"],
      ["strict.cjs:2"],
      "undefined",
    ],
    [
      ["test", "--inspect-brk", "--no-check", "a_test.ts"],
      ["a_test.ts:1"],
      "tested",
    ],
    [["serve", "--inspect-brk", "--host=127.0.0.1", "--port=0", "server.ts"], [
      "server.ts:1",
    ], "served"],
  ];
  for (const [args, pauses, word] of rows) {
    deepEqual(
      await debugged(p, args, /main \w+\n/),
      [pauses, `main ${word}\n`],
      args.join(" "),
    );
  }
});
