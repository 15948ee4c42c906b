import { Problem } from "../project/problem.ts";

/** The first version of each bundler that has all the hooks that its plugin uses. */
const OLDEST = {
  Vite: "5.0",
  Rollup: "3.0",
  esbuild: "0.17",
  webpack: "5.1",
  Rspack: "1.0",
  Bun: "1.2",
};

/** Refuses a bundler that would ignore a hook. One that reports no version is taken to be too old. */
export function checkVersion(
  host: keyof typeof OLDEST,
  version: string | undefined,
): void {
  const oldest = OLDEST[host];
  if (version && version.localeCompare(oldest, "en", { numeric: true }) >= 0) {
    return;
  }
  throw new Problem(
    `falsework: the plugin needs ${host} ${oldest} or later, but this is ${
      version ?? "an older one"
    }`,
  );
}
