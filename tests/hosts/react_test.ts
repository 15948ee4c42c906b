// Vite's React template with React Compiler, which gives up on some forms of code without a word.

import { cpSync } from "node:fs";
import { deepEqual, doesNotMatch, match } from "../support/assert.ts";
import { setUpOf } from "../support/hosts_table.ts";
import { CHROMIUM, withChromium } from "../support/needs.ts";
import { folder, run, succeeds } from "../support/process.ts";
import { installed } from "../support/runtimes.ts";
import { framework } from "../support/servers.ts";

/** `Size` counts the times that it computes its label, which the compiler keeps between renders. */
const APP = `import { useState } from "react";
import { assert, assertEquals, invariant, requires } from "@falsework/assert";

const counts = new Map<string, number>();
function label(size: string) {
  counts.set(size, (counts.get(size) ?? 0) + 1);
  return size + " computed " + counts.get(size);
}
function useSizes(most: number) {
  const [sizes] = useState(["S", "M"]);
  requires(() => sizes.length <= most && sizes.at(0)?.length === 1);
  return sizes;
}
function Size({ size, clicks }: { size: string; clicks: number }) {
  const sizes = useSizes(3);
  assert(sizes.includes(size));
  assert(clicks < 9 || (size ? sizes.at(-1)?.startsWith(size) : false), "clicked too often");
  invariant(() => sizes.every((it) => it !== ""));
  assertEquals(sizes.length, 2);
  return <p><output>{label(size)}</output> {clicks}</p>;
}
export default function App() {
  const [clicks, setClicks] = useState(0);
  return <main><button onClick={() => setClicks(clicks + 1)}>more</button><Size size="S" clicks={clicks} /></main>;
}`;

const BROWSE = `import { chromium } from "playwright-core";
import { createServer, preview } from "vite";
const [executablePath, command] = process.argv.slice(2), address = { host: "127.0.0.1", port: 0 };
const server = command === "dev"
  ? await (await createServer({ server: address, logLevel: "warn" })).listen()
  : await preview({ preview: address, logLevel: "warn" });
const browser = await chromium.launch({ executablePath });
const page = await browser.newPage(), labels = [];
page.setDefaultTimeout(0);
await page.goto(server.resolvedUrls.local[0]);
for (let i = 0; i < 3; i++) {
  labels.push(await page.textContent("output"));
  await page.click("button");
}
const failure = command === "dev" && page.waitForEvent("pageerror");
for (let i = 3; i < 9; i++) await page.click("button");
console.log(JSON.stringify({ labels: [...new Set(labels)].length, failure: (await failure)?.message }));
await browser.close();
await server.close();`;

withChromium.test("React Compiler memoises a component with checks, in development as in production", async () => {
  using made = folder();
  await succeeds(run(
    `${await installed("node@24")}/node_modules/.bin/node`,
    [
      `${await installed("create-vite@9")}/node_modules/create-vite/index.js`,
      "app",
      "--template=react-compiler-ts",
      "--no-interactive",
    ],
    { cwd: made.dir },
  ));
  const { dependencies, devDependencies } = JSON.parse(
    made.read("app/package.json"),
  );
  const packages = Object.entries({ ...dependencies, ...devDependencies }).map((
    pair,
  ) => pair.join("@"));
  using app = await framework(["playwright-core@1", ...packages], {});
  cpSync(made.path("app"), app.dir, { recursive: true });
  const [importing] = setUpOf("Vite");
  app.write({
    "vite.config.ts": `${importing};\n${
      app.read("vite.config.ts").replace("plugins: [", "$&falsework(),")
    }`,
    "src/App.tsx": APP,
    "browse.js": BROWSE,
  });
  async function browse(command) {
    const { out, all } = await succeeds(
      app.bin("node", ["browse.js", CHROMIUM, command]),
    );
    doesNotMatch(all, /falsework:|deprecat/i);
    return JSON.parse(out.trim().split("\n").at(-1));
  }

  const { labels, failure } = await browse("dev");
  deepEqual(labels, 1);
  match(failure, /clicked too often[^]*clicks +=> 9/);

  await succeeds(app.bin("tsc", ["-b"]));
  await succeeds(app.bin("vite", ["build"]));
  await succeeds(app.falsework("verify", "dist"));
  deepEqual(await browse("preview"), { labels: 1 });
});
