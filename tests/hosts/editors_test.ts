// What an editor offers for a check that is not imported yet, and what it says of one.

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { doesNotMatch, equal, match } from "../support/assert.ts";
import { languageServer } from "../support/lsp.ts";
import { npmApp } from "../support/packed.ts";
import { deno, folder, succeeds } from "../support/process.ts";
import { copyPackage } from "../support/project.ts";
import { startRegistry } from "../support/registry.ts";

const TYPED = "assertEquals(1, 2);";
const HOVERED =
  `import { assertEquals, fail } from "@falsework/assert";\n${TYPED}\nfail();`;
const REMOVED = /A release keeps this only if it is imported from `\.\/always`/;

for (const kind of ["a linked clone", "a copy from the registry"]) {
  Deno.test(`deno lsp offers the main entry first, for ${kind}`, async () => {
    await using registry = startRegistry();
    const isLinked = kind === "a linked clone";
    using temp = folder({
      "app/deno.json": {
        ...isLinked && { links: ["../clone"] },
        imports: { "@falsework/assert": "jsr:@falsework/assert@1.0.0" },
      },
      "app/main.ts": HOVERED,
      "app/a_test.ts": TYPED,
    });
    const { npmCache } = JSON.parse((await deno(["info", "--json"])).out);
    Deno.mkdirSync(temp.path("cache"));
    Deno.symlinkSync(npmCache, temp.path("cache/npm"), { type: "junction" });
    const env = { JSR_URL: registry.url, DENO_DIR: temp.path("cache") };
    copyPackage(temp.path("clone"), "1.0.0");
    if (!isLinked) {
      await succeeds(
        deno(["publish", "--token=x", "--no-check", "--allow-dirty"], {
          cwd: temp.path("clone"),
          env,
        }),
      );
      await succeeds(deno(["install"], { cwd: temp.path("app"), env }));
    }
    await using server = await languageServer(temp.path("app"), env);

    const askOfMain = await server.open(temp.path("app/main.ts"), HOVERED);
    const hover = async (line) =>
      JSON.stringify(
        await askOfMain("hover", { position: { line, character: 1 } }),
      );
    match(await hover(1), REMOVED);
    match(await hover(2), /in every build/);

    const ask = await server.open(temp.path("app/a_test.ts"), TYPED);
    const { items: diagnostics } = await ask("diagnostic");
    const [first] = await ask("codeAction", {
      range: diagnostics[0].range,
      context: { diagnostics, only: ["quickfix"] },
    });
    equal(first.title, 'Add import from "@falsework/assert"');
  });
}

Deno.test("TypeScript's server offers the main entry first, for the tarball", async () => {
  using app = await npmApp(["typescript@5"], {
    "package.json": {
      type: "module",
      devDependencies: { "@falsework/assert": "*" },
    },
    "tsconfig.json": { compilerOptions: { module: "nodenext", strict: true } },
    "main.ts": HOVERED,
    "a.test.ts": TYPED,
  });
  const child = spawn("node", [
    app.path("node_modules/typescript/lib/tsserver.js"),
    "--disableAutomaticTypingAcquisition",
  ]);
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const tell = (command, file, more) =>
    child.stdin.write(
      `${
        JSON.stringify({
          type: "request",
          command,
          arguments: { file: app.path(file), ...more },
        })
      }\n`,
    );
  async function ask(command, ...rest) {
    tell(command, ...rest);
    for (let line; !(line = await lines.next()).done;) {
      const message = line.value.startsWith("{") && JSON.parse(line.value);
      if (message.command === command) return message.body;
    }
  }
  try {
    for (const file of ["main.ts", "a.test.ts"]) tell("open", file);
    const hover = async (line) =>
      (await ask("quickinfo", "main.ts", { line, offset: 2 })).documentation;
    match(await hover(2), REMOVED);
    doesNotMatch(await hover(3), REMOVED);
    const [first] = await ask("getCodeFixes", "a.test.ts", {
      startLine: 1,
      startOffset: 1,
      endLine: 1,
      endOffset: 13,
      errorCodes: [2304],
    });
    equal(first.description, 'Add import from "@falsework/assert"');
  } finally {
    child.stdin.end();
    await new Promise((resolve) => child.on("close", resolve));
  }
});
