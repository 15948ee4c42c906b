// With `emitDecoratorMetadata`, tsup puts an SWC plugin before the user's, and SWC reads every file
// from disk. So our `onLoad` is registered first, and gives SWC a temporary file with our output.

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
    // tsup would make the map's `sources` relative to the temporary file, but esbuild resolves them from the original.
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

/** Makes `ours` the first of tsup's plugins to load a file. esbuild has already copied the list, so this wraps an existing plugin's `setup`. */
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
