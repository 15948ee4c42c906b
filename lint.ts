/**
 * A `deno lint` plugin that finds what makes a program differ between builds.
 * Name this module under `lint.plugins` in `deno.json`.
 *
 * @module
 */

import { lintRule } from "./tools/lint/deno.ts";
import { RULES } from "./tools/lint/rules.ts";

/** The plugin, named `falsework`. */
const plugin: Deno.lint.Plugin = {
  name: "falsework",
  rules: Object.fromEntries(
    Object.entries(RULES).map(([name, rule]) => [name, lintRule(rule)]),
  ),
};

export default plugin;
