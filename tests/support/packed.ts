import {
  linkSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  symlinkSync,
} from "node:fs";
import { join } from "node:path";
import { deno, folder, run, succeeds, WINDOWS } from "./process.ts";
import { installed } from "./runtimes.ts";

let building;
const packing = {};

function built() {
  return building ??= (async () => {
    const temp = folder();
    addEventListener("unload", temp[Symbol.dispose]);
    const folders = ["assert", "runtime"].map((name) => temp.path(name));
    await succeeds(deno(["run", "-A", "scripts/npm/main.ts", ...folders]));
    return temp;
  })();
}

/** The tarball of this checkout's `assert` or `runtime` package, with its manifest. It is made once for each test file. */
export function packed(name = "assert") {
  return packing[name] ??= (async () => {
    const temp = await built();
    const { out } = await succeeds(
      run(WINDOWS ? "npm.cmd" : "npm", ["pack", `./${name}`, "--silent"], {
        cwd: temp.dir,
      }),
    );
    return {
      tarball: temp.path(out.trim()),
      manifest: JSON.parse(temp.read(`${name}/package.json`)),
    };
  })();
}

/** Unpacks a tarball into a folder. */
export async function unpack(tarball, into) {
  mkdirSync(into, { recursive: true });
  await succeeds(
    run("tar", ["xzf", tarball, "--strip-components=1", "-C", into]),
  );
}

/** Some tools refuse a package whose real path is outside the project, so each file is linked. */
function linkTree(from, to) {
  mkdirSync(to, { recursive: true });
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [from, to].map((folder) =>
      join(folder, entry.name)
    );
    if (entry.isDirectory()) linkTree(source, target);
    else if (entry.isSymbolicLink()) symlinkSync(readlinkSync(source), target);
    else {
      try {
        linkSync(source, target);
      } catch {
        Deno.copyFileSync(source, target);
      }
    }
  }
}

/** A temporary npm project with these packages and files, and the tarball unpacked beside them. */
export async function npmApp(packages, files) {
  const { tarball, manifest } = await packed();
  const needed = Object.entries(manifest.dependencies).map(([name, range]) =>
    `${name}@${range}`
  );
  const app = folder({ "package.json": { type: "module" }, ...files });
  linkTree(
    join(await installed(...packages, ...needed), "node_modules"),
    app.path("node_modules"),
  );
  const own = app.path("node_modules", manifest.name);
  await unpack(tarball, own);
  const node = (args, env = {}) => run("node", args, { cwd: app.dir, env });
  return {
    ...app,
    node,
    /** Runs the command of an installed package. */
    bin: (name, args, env = {}) =>
      run(app.path("node_modules", ".bin", name), args, { cwd: app.dir, env }),
    falsework: (...args) => node([join(own, manifest.bin.falsework), ...args]),
  };
}
