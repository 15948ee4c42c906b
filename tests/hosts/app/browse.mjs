// node browse.mjs CHROMIUM: prints what the page shows under the dev server, then from a production build.

import process from "node:process";
import falsework from "@falsework/assert/vite";
import { chromium } from "playwright-core";
import { build, createServer, preview } from "vite";

const address = { host: "127.0.0.1", port: 0 };
const config = () => ({
  logLevel: "warn",
  plugins: [falsework()],
  server: address,
  preview: address,
  build: { sourcemap: true },
});
const browser = await chromium.launch({ executablePath: process.argv[2] });

async function textOf(server) {
  const page = await browser.newPage();
  await page.goto(server.resolvedUrls.local[0]);
  await page.waitForFunction("document.body.textContent.trim()");
  const text = await page.textContent("body");
  await page.close();
  await server.close();
  return text;
}

await build(config());
const built = await textOf(await preview(config()));
const served = await textOf(await (await createServer(config())).listen());
await browser.close();
console.log(JSON.stringify({ served, built }));
