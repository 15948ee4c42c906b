// `falsework audit` and `--audit`: runs a command, then reports on every check.

import {
  existsSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { constants, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import process from "node:process";
import { isComponent } from "../analysis/component.ts";
import { accountFor, type Sources } from "../audit/account.ts";
import { readJournals } from "../audit/journal.ts";
import { passes, reportOf } from "../audit/report.ts";
import { filesAt } from "../build/strip_output.ts";
import { quietly } from "../cache/store.ts";
import { manifestIn } from "../project/config.ts";
import { isSource, shown } from "../project/files.ts";
import { NODE, RUNNERS } from "../project/hosts.ts";
import { projectSources } from "../project/outputs.ts";
import { Misuse, Problem } from "../project/problem.ts";
import { spawn } from "../run/spawn.ts";
import { endBy, relaySignals, type Signal } from "../run/signals.ts";
import { modulesOnDisk } from "../transform/module.ts";
import type { Invocation } from "./arguments.ts";

function sourcesAt(path: string): string[] {
  if (!existsSync(path)) {
    throw new Problem(`${shown(path)}: there is no such file or folder`);
  }
  return filesAt(path, []).filter((it) => isSource(it) || isComponent(it));
}

/** The instruction that would turn checks on for a command line, by the test runner that it names. */
function setUpAdvice(words: string[]): string {
  const { scripts = {} } = manifestIn(process.cwd()) ?? {};
  const text = words.map((word) => `${word} ${scripts[word] ?? ""}`).join(" ");
  const runner = RUNNERS.find(({ command }) => command.test(text));
  return !runner && /\bdeno\b/.test(text)
    ? "write `falsework` in place of `deno`, as in `falsework test -A`"
    : (runner ?? NODE).step;
}

/** The advice that ends the report: how to run the tests on stripped code. */
function nextStep(
  { command, scriptArgs, build: { also } }: Invocation,
): string {
  const words = scriptArgs.join(" ");
  const isDeno = command !== "audit" ||
    /\b(deno|falsework)(\.\w+)? /.test(words);
  const how = isDeno
    ? `falsework test --both${also.length ? ` --also ${also}` : ""}`
    : `FALSEWORK_BUILD=stripped ${words}`;
  const first = also.length && !isDeno
    ? `list ${
      also.join(", ")
    } under \`falsework.assertions.debug\` in package.json, and `
    : "";
  return `An audit is evidence, not proof. Before a release, ${first}run the tests on stripped code: ${how}`;
}

/** One audit: a temporary folder for the journals of a run's threads, and the report made from them. */
export class Audit {
  readonly folder: string;
  #call: Invocation;
  #sources: Sources;

  /** Audits the sources in `paths`, or without any, the project's sources and the program's `entries`. */
  constructor(call: Invocation, paths: string[], entries: string[] = []) {
    this.#call = call;
    // A bad setting is refused before the run, and not by each of its threads.
    modulesOnDisk(call.build.also).of("_");
    this.#sources = {
      files: [...paths, ...entries.filter((entry) => existsSync(entry))]
        .flatMap((path) => sourcesAt(resolve(path))),
      found: paths.length ? undefined : projectSources(process.cwd()),
    };
    try {
      this.folder = realpathSync(mkdtempSync(join(tmpdir(), "falsework-")));
    } catch (error) {
      const { message } = error as Error;
      throw new Problem(
        `${tmpdir()}: cannot make a temporary folder there (${message}). Set TMPDIR to another`,
      );
    }
  }

  /** Prints the account of a run, and gives the exit code. A `failure` says how that run went wrong. */
  finish(code: number, failure = `exited with code ${code}`): number {
    const { build, has, json, command, scriptArgs } = this.#call;
    const threads = existsSync(this.folder) ? readJournals(this.folder) : [];
    this.discard();
    // A check that threw is recorded as "relied". If the command failed, that throw may be the cause, so it is left out.
    const seen = threads.flat().filter(([it]) =>
      !code || it.verdict !== "relied"
    );
    const account = accountFor(this.#sources, seen, build);
    if (code) account.problems.unshift(`the command ${failure}`);
    if (!threads.length && command === "audit" && code !== NOT_STARTED) {
      account.problems.push(
        `no debug set-up was active. To mend that, ${setUpAdvice(scriptArgs)}`,
      );
    } else if (!threads.length && !code) {
      account.problems.push("no thread was audited");
    }
    console.error("%s", reportOf(account, nextStep(this.#call)));
    if (json) writeFileSync(json, `${JSON.stringify(account, null, 2)}\n`);
    return code || Number(!passes(account, has("--strict")));
  }

  discard(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/** A shell's exit code for a command that it cannot find. */
const NOT_STARTED = 127;

/** `falsework audit`. */
export async function audit(call: Invocation): Promise<number> {
  const { build: { entries, also }, scriptArgs: [program, ...args] } = call;
  if (!program) {
    throw new Misuse(
      "audit needs a command: falsework audit -- npm test. In PowerShell, write '--' with its quotes",
    );
  }
  const session = new Audit(call, entries), { folder } = session;
  // Not `child.kill`: after it, Deno reports that signal as the cause of exit even if the child survived it.
  const stopRelaying = relaySignals((signal) =>
    quietly(() => process.kill(child.pid!, signal))
  );
  const child = spawn(program, args, {
    stdio: "inherit",
    env: { ...process.env, FALSEWORK_AUDIT: JSON.stringify({ folder, also }) },
  });
  const end = await new Promise<number | string | Error>((done) =>
    child.on("error", done).on("exit", (code, signal) => done(signal ?? code!))
  );
  stopRelaying();
  if (typeof end === "number") return session.finish(end);
  if (typeof end !== "string") {
    return session.finish(NOT_STARTED, `did not start: ${end.message}`);
  }
  session.finish(128 + constants.signals[end as Signal], `was ended by ${end}`);
  return endBy(end);
}
