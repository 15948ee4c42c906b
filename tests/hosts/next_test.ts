import { doesNotMatch, match } from "../support/assert.ts";
import { TIER_MARK } from "../../tools/project/mark.ts";
import { setUpOf } from "../support/hosts_table.ts";
import { npmApp } from "../support/packed.ts";
import { fails, succeeds } from "../support/process.ts";

const PACKAGES = [
  "next@16",
  "react@19",
  "react-dom@19",
  "typescript@5",
  "@types/react@19",
  "@types/node@20",
];
const ENV = { NEXT_TELEMETRY_DISABLED: "1", CI: "1" };

const component = (side) =>
  `import { assert } from "@/checks";
import { probe } from "../probe";
export default function Total({ total }: { total: number }) {
  assert(probe("${side}_ARGUMENT"));
  let report = "${side} passed";
  function check() {
    assert(total <= Math.abs(10));
  }
  try {
    check();
  } catch (error) {
    report = error.message;
  }
  return <pre>{report}</pre>;
}`;

// It prints the page, and the scripts that the page gives the browser.
const DEV = `import { createServer } from "node:http";
import { once } from "node:events";
const ask = fetch;
globalThis.fetch = () => Promise.reject(new Error("Next.js may not look for updates"));
const { default: next } = await import("next");
const app = next({ dev: true, turbopack: true });
await app.prepare();
const server = createServer(app.getRequestHandler()).listen(0, "127.0.0.1");
await once(server, "listening");
const get = async (path) => (await ask("http://127.0.0.1:" + server.address().port + path)).text();
const page = await get("/");
const scripts = await Promise.all(Array.from(page.matchAll(/<script src="(\\/[^"]+)"/g), ([, path]) => get(path)));
const { writeFileSync } = await import("node:fs");
writeFileSync("page.txt", page);
writeFileSync("api.txt", await get("/api/total?total=14"));
writeFileSync("browser.txt", scripts.join("\\n"));
await app.close();
process.exit();`;

Deno.test("Next.js with Turbopack", async (t) => {
  using app = await npmApp(PACKAGES, {
    "next.config.js": `${setUpOf("Next.js")[0]}
      config.typescript = { ignoreBuildErrors: true };`,
    "tsconfig.json": { compilerOptions: { paths: { "@/*": ["./*"] } } },
    "dev.js": DEV,
    "checks.ts": `export * from "@falsework/assert";`,
    "probe.ts":
      `export function probe(text: string) { console.log(text); return true; }`,
    "pages/api/total.ts": `import { assert } from "@falsework/assert";
      export default function handler({ query: { total } }, response) {
        const check = () => { assert(total < 10); };
        try { check(); response.send("passed"); } catch (error) { response.send(error.message); }
      }`,
    "app/layout.tsx":
      `export default ({ children }) => <html><body>{children}</body></html>;`,
    "app/server.tsx": component("SERVER"),
    "app/client.tsx": `"use client";\n${component("CLIENT")}`,
    "app/page.tsx":
      `import Client from "./client"; import Server from "./server";
      export default function Page() { return <><Server total={12} /><Client total={13} /></>; }`,
  });

  await t.step(
    "the dev server explains failures in both kinds of component and in the Pages Router",
    async () => {
      await succeeds(app.node(["dev.js"], ENV));
      const [server, client] = app.read("page.txt").match(/<pre>[^]*?<\/pre>/g);
      match(
        server,
        /total +=&gt; 12[^]*app\/server\.tsx:7:5|app\/server\.tsx:7:5[^]*total +=&gt; 12/,
      );
      match(
        client,
        /total +=&gt; 13[^]*app\/client\.tsx:8:5|app\/client\.tsx:8:5[^]*total +=&gt; 13/,
      );
      match(
        app.read("api.txt"),
        /pages\/api\/total\.ts:3:31[^]*total +=> "14"/,
      );
      const browser = app.read("browser.txt");
      match(browser, /_fw\d+ = total/);
      match(browser, new RegExp(TIER_MARK));
    },
  );

  await t.step("a build is stripped on both sides", async () => {
    const { all } = await succeeds(app.bin("next", ["build"], ENV));
    doesNotMatch(all, /_ARGUMENT|falsework/);
    match(
      app.read(".next/server/app/index.html"),
      /SERVER passed[^]*CLIENT passed/,
    );
    await succeeds(app.falsework("verify", ".next/static", ".next/server"));
  });

  await t.step("verify refuses a build without the set-up", async () => {
    app.write({
      "next.config.js":
        `export default { distDir: "without", typescript: { ignoreBuildErrors: true } };`,
    });
    await succeeds(app.bin("next", ["build"], ENV));
    const { all } = await fails(
      app.falsework("verify", "without/static", "without/server"),
      /without.static is not stripped/,
    );
    match(all, /Turbopack left @falsework\/assert outside/);
  });
});
