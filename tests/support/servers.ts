// Apps that serve on loopback, on the newest Node that their tools ask for.

import { setTimeout } from "node:timers/promises";
import { npmApp } from "./packed.ts";
import { DEPENDENCIES } from "./planted.ts";

const ENV = {
  NO_COLOR: "1",
  CI: "1",
  NUXT_TELEMETRY_DISABLED: "1",
  HOST: "127.0.0.1",
};

/** The app, whose commands run on the Node that it has installed. */
export async function framework(packages, files) {
  const app = await npmApp(["node@24", ...packages], {
    ...DEPENDENCIES,
    ...files,
  });
  const PATH = `${app.path("node_modules/.bin")}:${Deno.env.get("PATH")}`;
  return { ...app, env: { ...ENV, PATH } };
}

/** Starts a server, and gives what it answers at these paths and then all that it printed. */
export async function served(app, command, paths, env = {}) {
  const probe = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const PORT = `${probe.addr.port}`;
  probe.close();
  const [name, ...args] = command.replace("$PORT", PORT).split(" ");
  const child = new Deno.Command(app.path("node_modules/.bin", name), {
    args,
    cwd: app.dir,
    env: { ...app.env, PORT, ...env },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  let hasEnded = false;
  const printed = child.output().then(({ stdout, stderr }) => {
    hasEnded = true;
    return [stdout, stderr].map((it) => new TextDecoder().decode(it)).join("");
  });
  async function get(path) {
    while (!hasEnded) {
      const response = await fetch(`http://127.0.0.1:${PORT}${path}`)
        .catch(() => undefined);
      const text = await response?.text();
      // Nuxt answers 503 while it starts.
      if (response && response.status !== 503) return text;
      await setTimeout(250);
    }
    throw new Error(await printed);
  }
  const answers = [];
  try {
    for (const path of paths) answers.push(await get(path));
  } finally {
    if (!hasEnded) child.kill();
  }
  return [...answers, await printed];
}
