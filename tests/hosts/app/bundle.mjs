// node bundle.mjs BUNDLER MODE [OPTIONS]: bundles src/main.js to out/main.mjs, with a source map.

import { resolve } from "node:path";
import process from "node:process";

const [name, mode, options = "{}"] = process.argv.slice(2);
const { default: falsework } = await import(`@falsework/assert/${name}`);
const bundler = await import(name);
if (name === "rollup") process.env.NODE_ENV = mode;
const plugins = [falsework(JSON.parse(options))];

if (name === "rollup") {
  const bundle = await bundler.rollup({ input: "src/main.js", plugins });
  await bundle.write({ file: "out/main.mjs", sourcemap: true });
} else if (name === "esbuild") {
  await bundler.build({
    entryPoints: ["src/main.js"],
    outfile: "out/main.mjs",
    bundle: true,
    format: "esm",
    sourcemap: true,
    define: { "process.env.NODE_ENV": JSON.stringify(mode) },
    plugins,
  });
} else {
  const config = {
    mode,
    entry: "./src/main.js",
    devtool: "source-map",
    output: { path: resolve("out"), filename: "main.mjs" },
    plugins,
  };
  const stats = await new Promise((done, fail) =>
    bundler.default(config, (error, stats) => error ? fail(error) : done(stats))
  );
  if (stats.hasErrors()) throw new Error(stats.toString());
}
