// What an identifier refers to, if that is part of this package or a configured assertion.

import { LEVELS } from "../../src/log/level.ts";
import type { Assertion } from "../project/assertions.ts";
import { FUNCTIONS } from "./names.ts";
import type { Signature } from "./signature.ts";

/** A log channel. `name` is undefined if it is computed. */
export interface Channel {
  is: "channel";
  name?: string | undefined;
}

/** A value that leads to one of our calls. */
export type Origin =
  /** Modules with the same `key` have the same exports. */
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
  /** An assertion named by an `entry` of the setting or of `also`. Without `members`, all its members are assertions too. */
  | {
    is: "foreign";
    name: string;
    entry: string;
    stays: boolean;
    members?: Origin;
    /** Whether the entry names a whole module of the project's, which may hold more than assertions. */
    isGuessed?: boolean;
  };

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

/** A module with one followed export, or none. */
function moduleWith(key: string, name?: string, origin?: Origin): Origin {
  return { is: "module", key, get: (it) => it === name ? origin : undefined };
}

/** The package's entry points that the tools follow, by the name of their file. */
export const ENTRIES: ReadonlyMap<string, Origin> = new Map<string, Origin>([
  ["mod", checks(false)],
  ["always", checks(true)],
  ["debug", checks(true)],
  // Its calls are not stripped. It is followed only to warn about imports of it.
  ["release", moduleWith("release")],
  ["log", {
    is: "module",
    key: "log",
    get: logFunction,
    names: () => [...LEVELS],
  }],
  // No build removes a rule. It is followed so that its `require` can be removed with its last use.
  ["rule", moduleWith("rule", "rule", moduleWith("rule.rule"))],
  ["tags", moduleWith("tags", "hasTag", { is: "hasTag" })],
]);

/** What `origin.name` stands for. */
export function memberOrigin(origin: Origin, name: string): Origin | undefined {
  if (origin.is === "module") return origin.get(name);
  if (origin.is === "channel") return logFunction(name, origin);
  if (origin.is !== "foreign") return undefined;
  if (origin.members) return memberOrigin(origin.members, name);
  // `assert.ok` and `assert.strict.equal`, but not `assert.call` or `assert.bind`.
  return name in Function.prototype ? undefined : { ...origin, name };
}

/**
 * The origin of a module, given the setting's entries for it and `own`, what it re-exports of ours. In recursive
 * calls, `name` is the export or member. As in CommonJS, a module and its default export are the same value.
 */
export function namedOrigin(
  given: Assertion[],
  own?: Origin,
  isOfProject: boolean = false,
  name?: string,
): Origin | undefined {
  if (!given.length) return own;
  const entries = given.map((it) => ({
    ...it,
    // Every member of a package's function is a check too, as with `chai#assert`.
    isOpen: !it.names.length && (!name || !it.isFile),
    names: it.names.slice(Number(!name && it.names[0] === "default")),
  }));
  const self = entries.find(({ names }) => !names.length);
  const called: Origin | undefined = self && {
    is: "foreign",
    name: name ?? "default",
    entry: self.entry,
    stays: self.stays,
    isGuessed: isOfProject && self.isOpen,
  };
  if (self?.isOpen && entries.every(({ names }) => !names.length)) {
    return called;
  }
  const others = self?.isOpen ? called : own;
  const members: Origin = {
    is: "module",
    key: JSON.stringify([entries, others]),
    get(key) {
      const below = entries.filter(({ names }) => names[0] === key)
        .map((it) => ({ ...it, names: it.names.slice(1) }));
      if (key === "default" && !name) return whole;
      return namedOrigin(
        below,
        others && memberOrigin(others, key),
        false,
        key,
      );
    },
  };
  const whole: Origin = called?.is === "foreign"
    ? { ...called, members }
    : members;
  return whole;
}

/** Whether something of ours is a function that some build leaves empty. */
export function isDebugFunction(origin: Origin | undefined): boolean {
  return origin?.is === "log" ||
    !!origin && origin.is !== "foreign" && "stays" in origin && !origin.stays;
}
