// The preset's runner: Jest's own, given each project with its checks explained.

import { createRequire } from "node:module";
import process from "node:process";
import { memoized } from "../../project/folders.ts";
import { findModule, type Project, withTransformer } from "./jest_config.ts";

interface Test {
  context: { config: Project };
}

interface Runner {
  runTests(tests: Test[], ...rest: unknown[]): Promise<void>;
}

function standardRunner(): new () => Runner {
  // Under pnpm, only Jest's own packages can see its runner.
  const jest = findModule("jest", process.cwd());
  const require = createRequire(jest ?? import.meta.url);
  return require("jest-runner").default;
}

const Standard: new () => Runner = standardRunner();

export default class extends Standard {
  override runTests(tests: Test[], ...rest: unknown[]): Promise<void> {
    const explained = memoized(withTransformer);
    const switched = tests.map(({ context, ...test }) => ({
      ...test,
      context: { ...context, config: explained(context.config) },
    }));
    return super.runTests(switched, ...rest);
  }
}
