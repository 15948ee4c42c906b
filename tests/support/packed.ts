import { createHash } from "node:crypto";
import {
  cpSync,
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  symlinkSync,
} from "node:fs";
import { delimiter, join } from "node:path";
import { deno, folder, ROOT, run, succeeds } from "./process.ts";
import { installed, sharedFolder } from "./runtimes.ts";

/** The files of the working tree but the tests, which no package holds. */
async function sourceFiles() {
  const { out } = await succeeds(
    run("git", [
      "ls-files",
      "-z",
      "--cached",
      "--others",
      "--exclude-standard",
    ]),
  );
  return out.split("\0").filter((file) =>
    file && !file.startsWith("tests/") && existsSync(ROOT + file)
  ).sort();
}

async function commitAll(cwd) {
  const author = ["-c", "user.name=test", "-c", "user.email=test@localhost"];
  for (const args of [["init"], ["add", "."], ["commit", "-m", "test"]]) {
    await succeeds(run("git", [...author, ...args], { cwd }));
  }
}

/**
 * The working tree as a git repository of its own, in which `deno task npm` has
 * run. It is made once for all test files, and again when a source changes.
 */
export async function packedRepository() {
  const files = await sourceFiles();
  const hash = createHash("sha256").update(Deno.version.deno);
  for (const file of files) {
    hash.update(`\0${file}\0`).update(readFileSync(ROOT + file));
  }
  // As in every temporary folder of the tests, the path has a space and an accent.
  const inside = (shared) => join(shared, "fw é");
  return inside(
    await sharedFolder(`pack ${ROOT}`, hash.digest("hex"), async (shared) => {
      const cwd = inside(shared);
      for (const file of files) cpSync(ROOT + file, join(cwd, file));
      await commitAll(cwd);
      await succeeds(deno(["task", "npm"], { cwd }));
    }),
  );
}

/** The tarball of this checkout's `assert` or `runtime` package, with its manifest. */
export async function packed(name = "assert") {
  const repository = await packedRepository();
  const dist = name === "assert" ? "dist" : `dist-${name}`;
  const manifest = JSON.parse(
    Deno.readTextFileSync(join(repository, dist, "package.json")),
  );
  return {
    tarball: join(repository, `falsework-${name}-${manifest.version}.tgz`),
    manifest,
  };
}

/** Unpacks a tarball into a folder. */
export async function unpack(tarball, into) {
  mkdirSync(into, { recursive: true });
  await succeeds(
    run("tar", ["xzf", tarball, "--strip-components=1", "-C", into]),
  );
}

/** Some tools refuse a package whose real path is outside the project, so each file is linked. */
export function linkTree(from, to) {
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
  // As under `npm run`, a Node that the app has installed comes first.
  const bins = app.path("node_modules", ".bin");
  const PATH = bins + delimiter + Deno.env.get("PATH");
  const node = (args, env = {}) => run("node", args, { cwd: app.dir, env });
  return {
    ...app,
    node,
    /** Runs the command of an installed package. */
    bin: (name, args, env = {}) =>
      run(join(bins, name), args, { cwd: app.dir, env: { PATH, ...env } }),
    falsework: (...args) => node([join(own, manifest.bin.falsework), ...args]),
  };
}
