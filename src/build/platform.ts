import { host } from "../platform.ts";

const DENO_NAMES: Record<string, string | undefined> = {
  win32: "windows",
  sunos: "solaris",
  x64: "x86_64",
  arm64: "aarch64",
};

/** The OS and architecture, named as in `Deno.build`. A browser has none. */
export function runningPlatform(): string[] {
  const { Deno } = host();
  if (Deno) return [Deno.build.os, Deno.build.arch];
  const { process } = host();
  return process?.platform
    ? [process.platform, process.arch].map((name) => DENO_NAMES[name] ?? name)
    : [];
}
