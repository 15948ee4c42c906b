// What a test may need of the machine. A test that cannot run is listed as ignored, with the reason in its name.

import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { CAN_COMPILE, REAL_BASE, WINDOWS } from "./process.ts";

/** The path of Chromium, if there is one. */
export const CHROMIUM = [
  Deno.env.get("CHROMIUM"),
  "/usr/bin/chromium",
  "/usr/bin/chromium-browser",
  "/usr/bin/google-chrome",
].find((path) => path && existsSync(path));

/** A `test` and a `step` that skip if there is a reason to. All of them start processes. */
function skipping(reason) {
  if (Deno.permissions.querySync({ name: "run" }).state !== "granted") {
    reason = "it starts a process";
  }
  if (!reason) {
    return {
      test: Deno.test,
      step: (t, name, fn) => t.step(name, fn),
    };
  }
  const skipped = (name, fn) => ({
    name: `${name} (skipped: ${reason})`,
    ignore: true,
    fn,
  });
  return {
    test: (name, fn) => Deno.test(skipped(name, fn)),
    step: (t, name, fn) => t.step(skipped(name, fn)),
  };
}

const NOT_UNIX = WINDOWS && "it needs Linux or macOS";
const NO_COMPILE = !CAN_COMPILE &&
  "`deno compile` needs Linux, or FALSEWORK_REAL_BASE=1";

/** For a test that starts a process, in a folder that `deno task test:unit` runs. */
export const withProcesses = skipping();
export const onUnix = skipping(NOT_UNIX);
export const onLinux = skipping(Deno.build.os !== "linux" && "it needs Linux");
export const withCompile = skipping(NO_COMPILE);
export const withCompileOnUnix = skipping(NOT_UNIX || NO_COMPILE);
export const withRealBase = skipping(
  !REAL_BASE && "starting a compiled binary needs FALSEWORK_REAL_BASE=1",
);
export const withChromium = skipping(
  !CHROMIUM && "install Chromium, or set CHROMIUM to its path",
);

/** Whether the temporary folder takes `a` and `A` for one name. */
function ignoresCase() {
  const probe = Deno.makeTempDirSync({ prefix: "case" });
  try {
    return existsSync(join(dirname(probe), basename(probe).toUpperCase()));
  } finally {
    Deno.removeSync(probe);
  }
}

const TELLS_CASE = !ignoresCase() &&
  "it needs a temporary folder that ignores case. On Linux, .ci/run mounts one with FUSE";
export const whereCaseIsIgnored = skipping(TELLS_CASE);
export const withCompileWhereCaseIsIgnored = skipping(TELLS_CASE || NO_COMPILE);
/** There /var/tmp is a second disk, which tells case apart. */
export const withBothKindsOfDisk = skipping(
  TELLS_CASE || Deno.build.os !== "linux" && "it needs Linux",
);
export const withWine = skipping(
  !(existsSync("/usr/bin/wine") && Deno.build.arch === "x86_64") &&
    "it needs Debian's wine, wine64 and binutils on x86-64",
);
