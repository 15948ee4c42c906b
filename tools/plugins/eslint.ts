/**
 * The lint rules, as a plugin for ESLint 9 and later and for oxlint. Put its
 * `configs.recommended` into ESLint's config, or name this module under
 * `jsPlugins` in oxlint's.
 *
 * @module
 */

import config from "../../deno.json" with { type: "json" };
import { eslintRule } from "../lint/eslint.ts";
import { RULES } from "../lint/rules.ts";

/** The plugin, as ESLint and oxlint take it. */
export interface Plugin {
  /** Its name, with which each rule's id starts, and its version, which is part of ESLint's cache key. */
  meta: { name: string; version: string };
  /** The rules, by name. */
  rules: Record<
    string,
    { create(context: unknown): { Program(tree: unknown): void } }
  >;
  /** `recommended` makes every rule an error. */
  configs: {
    recommended: {
      name: string;
      plugins: Record<string, object>;
      rules: Record<string, "error">;
    };
  };
}

/** The plugin, named `falsework`. */
const plugin: Plugin = {
  meta: { name: "falsework", version: config.version },
  rules: Object.fromEntries(
    Object.entries(RULES).map(([name, rule]) => [name, eslintRule(rule)]),
  ),
  configs: {
    recommended: {
      name: "falsework/recommended",
      plugins: {},
      rules: Object.fromEntries(
        Object.keys(RULES).map((name) => [`falsework/${name}`, "error"]),
      ),
    },
  },
};
plugin.configs.recommended.plugins["falsework"] = plugin;

// `require` returns the module's exports, not its default, so those must form a plugin too.
/** The plugin's name and version. */
export const meta: Plugin["meta"] = plugin.meta;
/** The plugin's rules. */
export const rules: Plugin["rules"] = plugin.rules;
/** The plugin's configs. */
export const configs: Plugin["configs"] = plugin.configs;

export default plugin;
