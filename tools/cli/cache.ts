// Preparing a build takes a `deno info` and a parser. A warm run only asks
// whether any file or folder that it was made from has changed.

import type { BuildOptions } from "../maps/options.ts";
import type { Launch } from "./prepare.ts";

function stamp(path: string): string {
  try {
    const { mtime, ctime, size, ino } = Deno.statSync(path);
    return `${mtime?.getTime()} ${ctime?.getTime()} ${size} ${ino}`;
  } catch {
    return "absent";
  }
}

function cacheFolder(): string {
  const { env } = Deno;
  const home = env.get("HOME");
  const base = env.get("DENO_DIR") ?? env.get("XDG_CACHE_HOME") ??
    env.get("LOCALAPPDATA") ?? (home && `${home}/.cache`);
  try {
    if (base) Deno.mkdirSync(`${base}/falsework`, { recursive: true });
    if (base) return `${base}/falsework`;
  } catch { /* A read-only home: run without a lasting cache. */ }
  return Deno.makeTempDirSync({ prefix: "falsework" });
}

function hash(text: string): string {
  let h = 0xcbf29ce484222325n;
  for (let i = 0; i < text.length; i++) {
    h = BigInt.asUintN(64, (h ^ BigInt(text.charCodeAt(i))) * 0x100000001b3n);
  }
  return h.toString(36);
}

/** How to start this build, with its files up to date. */
export async function cachedLaunch(
  build: BuildOptions,
  version: string,
): Promise<Launch> {
  const name = `${cacheFolder()}/${
    hash(
      JSON.stringify([
        version,
        Deno.version.deno,
        Deno.cwd(),
        Deno.env.get("JSR_URL"),
        build,
      ]),
    )
  }`;
  const file = `${name}.launch.json`;
  try {
    const kept: Launch & { stamps: [string, string][] } = JSON.parse(
      Deno.readTextFileSync(file),
    );
    if (kept.stamps.every(([path, then]) => stamp(path) === then)) return kept;
  } catch { /* No usable entry: make one. */ }

  const [{ prepare }, { writeWhole }] = await Promise.all([
    import("./prepare.ts"),
    import("../files.ts"),
  ]);
  const started = Date.now();
  const { plan, files, ...launch } = await prepare(build, name);
  const stamps = [...files, ...plan.inputs].map((path) => [path, stamp(path)]);
  // A file saved while the build was made may have been read before the change.
  const isSettled = !plan.floats && !plan.unloaded.length &&
    stamps.slice(files.length).every(([, now]) => !(parseInt(now) >= started));
  writeWhole(file, JSON.stringify(isSettled ? { ...launch, stamps } : null));
  return launch;
}
