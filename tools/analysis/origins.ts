// What a name stands for, where that is something of ours.

import { LEVELS } from "../../src/log/level.ts";
import { FUNCTIONS } from "./names.ts";
import type { Signature } from "./signature.ts";

/** A log channel. One whose name is computed has none here. */
export interface Channel {
  is: "channel";
  name?: string | undefined;
}

/** A value that leads to one of our calls. */
export type Origin =
  /** Modules with the same `key` hold the same. */
  | {
    is: "module";
    key: string;
    get(name: string): Origin | undefined;
    /** The names under which it may hold a debug check. */
    names?(): string[];
  }
  /** One that `stays` is on in every build. */
  | { is: "function"; name: string; signature: Signature; stays: boolean }
  /** A chain that was stored in a constant. */
  | { is: "chain"; stays: boolean }
  | { is: "log"; name: string; channel?: Channel | undefined }
  | Channel
  | { is: "DEBUG" | "hasTag" }
  /** A part of a module that `also` names. */
  | { is: "foreign"; name: string };

function checks(stays: boolean): Origin {
  return {
    is: "module",
    key: stays ? "always" : "mod",
    names: () => [...FUNCTIONS.keys()],
    get(name) {
      if (name === "DEBUG") return stays ? undefined : { is: name };
      const signature = FUNCTIONS.get(name);
      return signature && {
        is: "function",
        name,
        signature,
        stays: stays || signature.kind === "never" || signature.kind === "must",
      };
    },
  };
}

function logFunction(name: string, channel?: Channel): Origin | undefined {
  const isKnown = (LEVELS as readonly string[]).includes(name) ||
    !channel && (name === "configure" || name === "channel");
  return isKnown ? { is: "log", name, channel } : undefined;
}

/** No build removes a rule. It is followed so that its `require` can go with its last use. */
const RULE: Origin = { is: "module", key: "rule.rule", get: () => undefined };

/** The package's entry points that the tools follow, by the name of their file. */
export const ENTRIES: ReadonlyMap<string, Origin> = new Map<string, Origin>([
  ["mod", checks(false)],
  ["always", checks(true)],
  ["debug", checks(true)],
  // Its calls are not stripped. It is followed so that an import of it can be pointed out.
  ["release", { is: "module", key: "release", get: () => undefined }],
  ["log", {
    is: "module",
    key: "log",
    get: logFunction,
    names: () => [...LEVELS],
  }],
  ["rule", {
    is: "module",
    key: "rule",
    get: (name) => name === "rule" ? RULE : undefined,
  }],
  ["tags", {
    is: "module",
    key: "tags",
    get: (name) => name === "hasTag" ? { is: name } : undefined,
  }],
]);

/** What `origin.name` stands for. */
export function memberOrigin(origin: Origin, name: string): Origin | undefined {
  if (origin.is === "module") return origin.get(name);
  if (origin.is === "channel") return logFunction(name, origin);
  // `assert.ok` and `assert.strict.equal`, but not `assert.call` or `assert.bind`.
  if (origin.is === "foreign" && !(name in Function.prototype)) {
    return { is: "foreign", name };
  }
  return undefined;
}

/** Whether something of ours is a function that some build leaves empty. */
export function isDebugFunction(origin: Origin | undefined): boolean {
  return origin?.is === "log" || !!origin && "stays" in origin && !origin.stays;
}
