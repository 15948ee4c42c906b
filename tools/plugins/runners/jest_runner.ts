// The preset's runner: Jest's own, given each project with its checks explained.

import { createRequire } from "node:module";
import process from "node:process";
import { memoized } from "../../project/folders.ts";
import { Problem } from "../../project/problem.ts";
import { findModule, type Project, withTransformer } from "./jest_config.ts";

const OLDEST = 29;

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
  const { version } = require("jest-runner/package.json");
  if (parseInt(version) < OLDEST) {
    throw new Problem(
      `falsework: cannot switch checks on in Jest ${version}: it takes ${OLDEST} or later`,
    );
  }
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
