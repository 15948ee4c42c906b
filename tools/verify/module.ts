// What one module of an output holds that a release should not.

import { count } from "../../src/report/show.ts";
import { SITE_MARK } from "../../src/report/site.ts";
import { TIER_MARK } from "../project/mark.ts";
import { callOf, locator } from "../analysis/syntax.ts";
import { Problem } from "../project/problem.ts";
import { guardingStack, type Input } from "../transform/module.ts";
import { warningText } from "../transform/result.ts";
import { stripModule, type StripOptions } from "../transform/strip.ts";
import { type Finding, found, unsure } from "./findings.ts";
import type { Reach } from "./reachability.ts";

/** Gives `file:line:column` for any offset in a module. */
export function placesIn({ source, filename }: Input): (at: number) => string {
  const locate = locator(source);
  return (at) => `${filename}:${locate(at).line}:${locate(at).column}`;
}

/** The findings of `work`, or the reason that it could not read its file. */
export function orUnreadable(
  filename: string,
  work: () => Finding[],
): Finding[] {
  try {
    return guardingStack(filename, work);
  } catch (error) {
    if (error instanceof Problem) return [unsure(error.message)];
    if (!(error instanceof Error && "code" in error)) throw error;
    return [unsure(`${filename}: ${error.message}`)];
  }
}

/** The debug build's code, if the text holds it. */
export function debugTierIn(text: string, filename: string): Finding[] {
  return text.includes(TIER_MARK)
    ? [found(`${filename}: the checking code of the debug build`)]
    : [];
}

/** What the stripper would still take out of a module, or had to keep. */
export function strippableIn(input: Input, options: StripOptions): Finding[] {
  const { source, filename, id } = input;
  if (!input.modules.mayContainCalls(source, id)) return [];
  const all = stripModule(input, options), { removed } = all;
  // Of another package's calls, those that `also` must keep are no debug calls.
  const modules = input.modules.withoutOthers();
  const { warnings } = modules === input.modules
    ? all
    : stripModule({ ...input, modules }, options);
  return [
    ...removed ? [`${filename}: ${count(removed, "debug call")}`] : [],
    ...!removed && all.code !== source && !source.includes(SITE_MARK)
      ? [`${filename}: a test of DEBUG or of a tag`]
      : [],
    ...warnings.map(warningText),
  ].map(found);
}

/** Each use in a module that ends at a marked function, or may. */
export function usesIn(input: Input, reach: Reach): Finding[] {
  const { escapes, loose } = reach.linksAt(input.id), placeOf = placesIn(input);
  escapes.sort((a, b) => a.path.node.start - b.path.node.start);
  const uses = escapes.flatMap(({ path, value }) => {
    const end = reach.endOf(value, input.id);
    if (!end) return [];
    const how = !end.isSure ? "" : callOf(path) ? "a call of " : "a use of ";
    return { ...end, text: `${placeOf(path.node.start)}: ${how}${end.text}` };
  });
  return uses.concat(
    loose.map(({ at, title }) => found(`${placeOf(at)}: the code of ${title}`)),
  );
}
