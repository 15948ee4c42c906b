// Prints what modules give in each server environment of Vite's dev server, and what the browser is sent.

import { writeFileSync } from "node:fs";
import process from "node:process";
import { setTimeout } from "node:timers/promises";
import falsework from "@falsework/assert/vite";
import { createRunnableDevEnvironment, createServer } from "vite";

const server = await createServer({
  logLevel: "error",
  plugins: [falsework(JSON.parse(process.argv[2]))],
  server: { middlewareMode: true, ws: false },
  optimizeDeps: { include: ["esm-lib"], noDiscovery: true },
  environments: {
    edge: {
      consumer: "server",
      resolve: { noExternal: ["esm-lib", "outer-lib", "inner-lib"] },
      dev: { createEnvironment: createRunnableDevEnvironment },
    },
  },
});
const { client, ssr, edge } = server.environments;
const seen = {
  ssr: (await ssr.runner.import("/libraries.js")).default,
  edge: (await edge.runner.import("/libraries.js")).default,
  variants: (await edge.runner.import("/variants/value.js")).default,
};
await client.depsOptimizer.init();
await client.transformRequest("/browser.js");
const { browserHash, optimized, discovered } = client.depsOptimizer.metadata;
await (optimized["esm-lib"] ?? discovered["esm-lib"]).processing;
seen.hash = browserHash;

if (process.argv[3]) {
  const late = async () => (await client.transformRequest("/late.js")).code;
  await late();
  writeFileSync("late.debug.js", "export default 2;");
  for (let i = 0; i < 1200 && !seen.late; i++) {
    await setTimeout(50);
    seen.late = (await late()).includes("late.debug.js");
  }
}
await server.close();
console.log(JSON.stringify(seen));
