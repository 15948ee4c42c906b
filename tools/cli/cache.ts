// Making a map takes a `deno info`. A warm run only asks whether any file or
// folder that the map was made from has changed.

import { writeWhole } from "../files.ts";
import type { BuildOptions } from "../maps/options.ts";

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

/** The path of an up-to-date import map for this build. */
export async function cachedMap(
  build: BuildOptions,
  version: string,
): Promise<string> {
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
  const file = `${name}.map.json`;
  try {
    const stamps: [string, string][] = JSON.parse(
      Deno.readTextFileSync(`${name}.inputs.json`),
    );
    if (stamps.every(([path, then]) => stamp(path) === then)) return file;
  } catch { /* No usable entry: make one. */ }

  const { planBuild } = await import("../maps/plan.ts");
  const started = Date.now();
  const plan = await planBuild(build);
  writeWhole(file, JSON.stringify(plan.map));
  const stamps = [file, ...plan.inputs].map((path) => [path, stamp(path)]);
  // A file saved while the map was made may have been read before the change.
  const isSettled = !plan.floats && !plan.unloaded.length &&
    stamps.slice(1).every(([, now]) => !(parseInt(now) >= started));
  writeWhole(
    `${name}.inputs.json`,
    isSettled ? JSON.stringify(stamps) : "null",
  );
  return file;
}
