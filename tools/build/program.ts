// A program's plan and sources, brought up to date. After an edit that keeps a file's imports, `deno info` is not run again.

import { existsSync, statSync } from "node:fs";
import {
  isUnchanged,
  isWrittenSince,
  safeStamp,
  shortHash,
  type Stamped,
} from "../cache/stamps.ts";
import { readText } from "../project/files.ts";
import { loadErrorOf } from "../maps/graph.ts";
import { type BuildOptions, graphFlag } from "../project/build_options.ts";
import { type Plan, planBuild } from "../maps/plan.ts";
import { Settings } from "../project/settings.ts";
import { Problem } from "../project/problem.ts";
import type { Warning } from "../transform/types.ts";
import { inputsOf, keepsPlan } from "./inputs.ts";

/** What is known of a module's file. */
export interface Note {
  stamp: string;
  /** The hash of its text; nothing if it is no script. */
  hash?: string | undefined;
  /** The hash of what it re-exports from this package; "" if it re-exports nothing. */
  exportsHash?: string | undefined;
  /** What the last transform did to this text. */
  outcome?: { isChanged: boolean; removed: number; warnings: Warning[] };
}

/** What the cache keeps from one run to the next. */
export interface ProgramState {
  plan: Plan;
  /** What the plan depends on, apart from the modules. */
  inputs: Stamped[];
  notes: Record<string, Note>;
  /** Whether the plan can change with no change to a file, so that it must be made each time. */
  isUnpinned: boolean;
}

const MAX_TRIES = 4;

function isUnpinned(
  { project, copies, graph, entries }: Plan,
  build: BuildOptions,
): boolean {
  const isPinned = !!project.lockPath && existsSync(project.lockPath);
  return !isPinned && copies.some((root) => !root.startsWith("file:")) ||
    !!graphFlag(build, "--reload") || !!project.mapSource?.startsWith("http") ||
    !!loadErrorOf(entries, graph) ||
    Object.entries(graph.modules).some(([url, { error }]) =>
      error && !url.startsWith("file:")
    );
}

/** A program as it is on disk now. */
export class Program implements ProgramState {
  plan!: Plan;
  inputs!: Stamped[];
  notes: Record<string, Note> = {};
  isUnpinned = false;
  settings: Settings = new Settings();
  #texts = new Map<string, string>();

  /** Reads a program, and reuses what is still valid of the last run's state, `before`. */
  static async read(
    build: BuildOptions,
    before?: ProgramState,
  ): Promise<Program> {
    if (before && !before.isUnpinned && before.inputs.every(isUnchanged)) {
      const program = Object.assign(new Program(), before);
      if (program.#readModules()) return program;
    }
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const started = Date.now(), plan = await planBuild(build);
      const program = new Program();
      program.plan = plan;
      program.inputs = inputsOf(plan, program.settings, started);
      program.isUnpinned = isUnpinned(plan, build);
      if (program.#readModules(started)) return program;
    }
    throw new Problem("the sources keep changing while they are read");
  }

  /** The text of a script, as it was when it was stamped. */
  textOf(url: string): string | undefined {
    if (!this.#texts.has(url) && this.notes[url]?.hash) {
      const { local } = this.plan.graph.modules[url]!;
      this.#texts.set(url, readText(local!) ?? "");
    }
    return this.#texts.get(url);
  }

  /** What the next run starts from. */
  get state(): ProgramState {
    const { plan, inputs, notes, isUnpinned } = this;
    return { plan, inputs, notes, isUnpinned };
  }

  /** The stamped files of the modules. */
  get sources(): Stamped[] {
    const { modules } = this.plan.graph;
    return Object.entries(this.notes).map((
      [url, { stamp }],
    ) => [modules[url]!.local!, stamp]);
  }

  /**
   * Reads the modules that changed, and returns whether the plan is still valid. For a new plan,
   * `started` is when planning began: only a file saved since can differ from what Deno read.
   */
  #readModules(started?: number): boolean {
    const { graph, outlines } = this.plan;
    for (const [url, module] of Object.entries(graph.modules)) {
      const { local, extension, error } = module, old = this.notes[url]!;
      if (!local) continue;
      const stamp = safeStamp(local);
      if (stamp === old?.stamp) continue;
      // `deno info` does not look inside `node_modules`, but a package there can re-export our checks.
      const isScript = extension ||
        /\.[cm]?js$/.test(local) &&
          statSync(local, { throwIfNoEntry: false })?.isFile();
      const text = isScript ? readText(local) : undefined;
      const hash = text === undefined ? text : shortHash(text);
      const isData = !extension && !error && stamp !== "absent";
      const isSuspect = started
        ? isWrittenSince(stamp, started)
        : !hash || hash !== old.hash;
      if (
        isSuspect && !isData &&
        (text === undefined || !keepsPlan(text, module, outlines[local]))
      ) return false;
      if (text !== undefined) this.#texts.set(url, text);
      this.notes[url] = old && old.hash === hash
        ? { ...old, stamp }
        : { stamp, hash, exportsHash: old?.exportsHash };
    }
    return true;
  }
}
