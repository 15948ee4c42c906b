// For decorator metadata, tsup lists a plugin before the user's own, which has SWC
// compile every file from the disk. So ours is set up ahead of it, and hands it a copy.

import { Buffer } from "node:buffer";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Problem } from "../project/problem.ts";

type Load = (
  args: { path: string },
) => Promise<{ contents: string } | null | undefined>;

interface Builder {
  onLoad(options: { filter: RegExp }, load: Load): void;
}

/** An esbuild plugin. */
export interface Plugin {
  name: string;
  setup(build: Builder): void | Promise<void>;
}

const INLINE_MAP = /(?<=sourceMappingURL=data:\S{1,40};base64,)\S+(?=\s*$)/;

async function loadCopy(
  load: Load,
  path: string,
  text: string,
): ReturnType<Load> {
  const folder = await mkdtemp(join(tmpdir(), "falsework-"));
  try {
    const copy = join(folder, basename(path));
    // tsup would make the source's path relative to the copy, and esbuild read it beside the original.
    const relocated = text.replace(INLINE_MAP, (data) => {
      const map = JSON.parse(Buffer.from(data, "base64").toString());
      const json = JSON.stringify({ ...map, sources: [basename(path)] });
      return Buffer.from(json).toString("base64");
    });
    await writeFile(copy, relocated);
    return await load({ path: copy });
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** Makes `ours` the first of tsup's plugins to load a file. esbuild has copied their list, so none can be added. */
export function goFirst(ours: Plugin, plugins: Plugin[]): void {
  const first = plugins.find(({ name }) =>
    name === "swc" || name === "native-node-modules"
  );
  if (!first) throw new Problem("falsework: the plugin needs tsup 8");
  const { name, setup } = first;
  first.setup = async (build) => {
    const theirs: Parameters<Builder["onLoad"]>[] = [];
    await setup({ ...build, onLoad: (...hook) => theirs.push(hook) });
    await ours.setup({
      ...build,
      onLoad: (options, load) =>
        build.onLoad(options, async (args) => {
          const output = await load(args);
          const compiler = name === "swc" &&
            theirs.find(([{ filter }]) => filter.test(args.path));
          return output && compiler
            ? loadCopy(compiler[1], args.path, output.contents)
            : output;
        }),
    });
    for (const hook of theirs) build.onLoad(...hook);
  };
}
