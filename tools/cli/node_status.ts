// `falsework status` in a Node project, which needs no Deno.

import process from "node:process";
import { hostsOf, isSetUp, NODE } from "../project/hosts.ts";
import type { Invocation } from "./arguments.ts";

/** For each test runner and bundler of the project, whether it is set up, and else how to do so. */
export function hostStatus(): {
  host: string;
  isSetUp: boolean;
  line: string;
}[] {
  const folder = process.cwd(), found = hostsOf(folder);
  const hosts = found.some(({ module }) => module) ? found : [NODE, ...found];
  return hosts.map((host) => {
    const isOn = isSetUp(host, folder);
    const [on, off] = host.module
      ? ["checks are on", "not set up, so checks may be off"]
      : [
        "a production build is stripped",
        "not set up, so a build keeps the calls",
      ];
    const line = `${host.title}: ${
      isOn ? on : `${off}. To set it up, ${host.step}`
    }`;
    return { host: host.title, isSetUp: isOn, line };
  });
}

/** `falsework status` in a Node project. */
export function nodeStatus({ has }: Invocation): void {
  const hosts = hostStatus();
  console.log(
    "%s",
    has("--json")
      ? JSON.stringify({ hosts }, null, 2)
      : hosts.map(({ line }) => line).join("\n"),
  );
}
