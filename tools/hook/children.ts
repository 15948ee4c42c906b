// A child process inherits no flags. A child Deno that runs a script which the program
// names is given this build's flags. For any other child Deno, the user gets a warning.

import children from "node:child_process";
import { relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Context } from "./context.ts";

/** The arguments with which a child should start. */
function childArguments(
  { setup, tables, warn }: Context,
  program: string,
  args: readonly string[],
  cwd: string | URL = ".",
): readonly string[] {
  if (
    program !== Deno.execPath() &&
    !/(^|[/\\])deno(\.exe|\.cmd)?$/i.test(program)
  ) {
    return args;
  }
  // Of the flags that may stand before a command, only the log level takes a value.
  const at = args.findIndex((word, i) =>
    word[0] !== "-" && !["-L", "--log-level"].includes(args[i - 1]!)
  );
  const isScript = (word: string) =>
    /\.[cm]?[jt]sx?$/.test(word) && word[0] !== "-";
  const hasCommand = ["run", "serve", "test", "bench", "eval"].includes(
    args[at]!,
  );
  const isTask = args[at] === "task";
  if (!hasCommand && !isTask && !isScript(args[at] ?? "")) return args;

  const script = isTask ? undefined : args.find(isScript),
    before = args.slice(0, script ? args.indexOf(script) : undefined);
  const isGiven = (name: string) =>
    before.some((word) => word.split("=")[0] === name);
  // With its own `--import-map`, or through falsework, the child already has a build.
  if (
    isGiven("--import-map") ||
    args.some((word) =>
      /@falsework\/assert.*\/cli$/.test(word) ||
      setup.latePreparationArgs.includes(word) && word.includes("/")
    )
  ) return args;

  const pathOf = (name: string | URL) =>
    `${name}`.startsWith("file:") ? fileURLToPath(name) : `${name}`;
  const path = script && resolve(pathOf(cwd), pathOf(script));
  const { scripts, isForkable } = tables.at(-1)!;
  const isKnown = path &&
    scripts.some((url) => !relative(fileURLToPath(url), path));
  if (isKnown && !["--config", "-c", "--no-config"].some(isGiven)) {
    if (!isForkable && isGiven("--unstable-detect-cjs")) {
      warn(
        `in a forked child, Deno may take any file for CommonJS, so ${script} is not ${setup.transformed}. Set "type": "module" in package.json`,
      );
    }
    return args.toSpliced(hasCommand ? at + 1 : 0, 0, ...setup.childFlags);
  }
  warn(
    `the child process ${
      script ?? `deno ${args[at]}`
    } is not in this ${setup.mode} build. Start it through falsework, or give it an import map`,
  );
  return args;
}

/** Wraps every API that starts a process, so that its arguments pass through `childArguments`. */
export function hookChildren(context: Context): void {
  function changed([program, options = {}, ...more]: unknown[]): unknown[] {
    const { args = [], cwd } =
      (Array.isArray(options)
        ? { ...more[0] as object, args: options }
        : options) as Deno.CommandOptions;
    const chosen = childArguments(context, `${program}`, args, cwd);
    if (chosen === args) return [program, options, ...more];
    return [
      program,
      Array.isArray(options) ? chosen : { ...options as object, args: chosen },
      ...more,
    ];
  }
  function wrap(holder: object, name: string, change = changed): void {
    const original = Reflect.get(holder, name);
    if (!original) return;
    const value = new Proxy(original, {
      apply: (target, self, args) => Reflect.apply(target, self, change(args)),
      construct: (target, args, newTarget) =>
        Reflect.construct(target, change(args), newTarget),
    });
    Object.defineProperty(holder, name, { value, writable: true });
  }
  for (const name of ["Command", "spawn", "spawnAndWait", "spawnAndWaitSync"]) {
    wrap(Deno, name);
  }

  for (const name of ["spawnSync", "execFileSync"]) wrap(children, name);
  // `spawn`, `execFile` and `fork` all call this method. `args[0]` is the program's name.
  wrap(children.ChildProcess.prototype, "spawn", ([given]) => {
    const { file, args, cwd } = Object(given) as {
      file?: string;
      args?: string[];
      cwd?: string;
    };
    if (!Array.isArray(args)) return [given];
    const chosen = childArguments(context, `${file}`, args.slice(1), cwd);
    return [{ ...given as object, args: [args[0], ...chosen] }];
  });
}
