// The versions that the host tests install, so that two machines test the same thing.

/** Whatever is not listed below, such as a dependency of these, is installed as it was on this day. */
export const INSTALLED_BEFORE = "--before=2026-12-20";

/** The Nodes that are tested beside the one on the `PATH`. */
export const NODES = ["22.24.0", "24.24.0", "26.15.1"];

/** By a package and the start of its version, as a test names it. */
const VERSIONS = {
  "@arethetypeswrong/cli@0.18": "0.18.5",
  "@babel/plugin-transform-modules-commonjs@7": "7.29.17",
  "@babel/preset-typescript@7": "7.29.17",
  "@playwright/test@1": "1.66.1",
  "@rollup/plugin-alias@5": "5.1.1",
  "@rollup/plugin-commonjs@29": "29.1.2",
  "@rollup/plugin-node-resolve@16": "16.1.0",
  "@rollup/plugin-typescript@12": "12.3.1",
  "@rspack/core@2": "2.3.7",
  "@sveltejs/adapter-node@6": "6.0.6",
  "@sveltejs/kit@3": "3.5.3",
  "@sveltejs/vite-plugin-svelte@6": "6.2.4",
  "@sveltejs/vite-plugin-svelte@7": "7.3.3",
  "@swc/core@1": "1.16.31",
  "@types/node@20": "20.19.43",
  "@types/react@19": "19.3.4",
  "@typescript-eslint/parser@8": "8.76.0",
  "@vercel/nft@0.30": "0.30.4",
  "@vitejs/plugin-vue@6": "6.1.2",
  "@vitest/coverage-istanbul@5": "5.1.2",
  "@vitest/coverage-v8@5": "5.1.2",
  "ava@6": "6.4.1",
  "ava@8": "8.6.0",
  "bun@1": "1.5.0",
  "c8@10": "10.1.3",
  "create-vite@9": "9.4.1",
  "esbuild@0.16": "0.16.17",
  "esbuild@0.28": "0.28.2",
  "eslint@10": "10.17.0",
  "eslint@9": "9.39.5",
  "express@5": "5.3.0",
  "fastify@5": "5.12.10",
  "jest-environment-jsdom@30": "30.5.2",
  "jest@25": "25.5.4",
  "jest@30": "30.5.2",
  "jsdom@26": "26.1.0",
  "metro@0.83": "0.83.8",
  "metro@0.88": "0.88.2",
  "mocha@11": "11.8.0",
  "mocha@12": "12.0.3",
  "next@16": "16.5.2",
  "node@20": "20.20.2",
  "node@24": "24.21.0",
  "nuxt@4": "4.4.5",
  "nyc@17": "17.1.0",
  "oxlint@1": "1.98.0",
  "pg@8": "8.23.1",
  "playwright-core@1": "1.66.1",
  "publint@0.3": "0.3.25",
  "quickjs-emscripten@0.32": "0.32.0",
  "react-dom@19": "19.3.1",
  "react@19": "19.3.1",
  "rolldown@1": "1.5.1",
  "rollup@2": "2.80.0",
  "rollup@4": "4.71.1",
  "svelte@5": "5.61.1",
  "terser@5": "5.51.4",
  "ts-jest@29": "29.4.15",
  "ts-loader@9": "9.6.2",
  "tsdown@0.23": "0.23.9",
  "tslib@2": "2.9.1",
  "tsup@9": "9.0.0",
  "tsx@4": "4.23.16",
  "typescript@5": "5.9.3",
  "typescript@7": "7.1.2",
  "vite@4": "4.5.14",
  "vite@6": "6.4.6",
  "vite@7": "7.3.8",
  "vite@8": "8.4.4",
  "vitest@3": "3.2.7",
  "vitest@4": "4.1.12",
  "vitest@5": "5.1.2",
  "vue@3": "3.5.48",
  "webpack@4": "4.47.0",
  "webpack@5": "5.114.1",
  "workerd@1": "1.20261211.1",
  "wrangler@4": "4.86.0",
  "ws@8": "8.23.4",
};

/** A package with its exact version. A range, as from a manifest, is left to the day. */
export function pinned(spec) {
  const version = VERSIONS[spec];
  if (version) return spec.replace(/[^@]+$/, version);
  if (!/@\d+(\.\d+)?$/.test(spec) || spec.includes("@npm:")) return spec;
  throw new Error(`Add ${spec} to tests/support/versions.ts`);
}
