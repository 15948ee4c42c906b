// Each bundler, as a function that builds `entry` into the file `out`.

import { basename, dirname, resolve } from "node:path";

async function rollupLike(make, { entry, out, plugins, more }) {
  const bundle = await make({ input: entry, plugins, ...more });
  await bundle.write({ file: out });
  return bundle;
}

async function webpackLike(make, { entry, out, mode, plugins, more }) {
  const compiler = make({
    mode,
    entry: resolve(entry),
    devtool: false,
    output: { path: resolve(dirname(out)), filename: basename(out) },
    plugins,
    ...more,
  });
  const stats = await new Promise((done, fail) =>
    compiler.run((error, stats) => error ? fail(error) : done(stats))
  );
  await new Promise((done) => compiler.close(done));
  if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));
  if (stats.hasWarnings()) console.warn(stats.toString("errors-warnings"));
}

export const HOSTS = {
  Vite: async ({ entry, out, mode, plugins }) =>
    (await import("vite")).build({
      mode,
      plugins,
      logLevel: "error",
      build: {
        ssr: entry,
        outDir: dirname(out),
        emptyOutDir: false,
        rollupOptions: { output: { entryFileNames: basename(out) } },
      },
    }),
  Rollup: async (job) => rollupLike((await import("rollup")).rollup, job),
  Rolldown: async (job) => rollupLike((await import("rolldown")).rolldown, job),
  esbuild: async ({ entry, out, plugins, more }) =>
    (await import("esbuild")).build({
      entryPoints: [entry],
      outfile: out,
      bundle: true,
      format: "esm",
      logLevel: "silent",
      plugins,
      ...more,
    }),
  webpack: async (job) => webpackLike((await import("webpack")).default, job),
  Rspack: async (job) =>
    webpackLike((await import("@rspack/core")).rspack, job),
  async "Bun's bundler"({ entry, out, plugins, more }) {
    try {
      await Bun.build({
        entrypoints: [entry],
        outdir: dirname(out),
        naming: basename(out),
        plugins,
        ...more,
      });
    } catch (error) {
      throw error.errors?.[0] ?? error;
    }
  },
};
