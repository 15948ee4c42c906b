// What only a bundler's output can hold: our code and its callers, with no import between them.

import { isMemberOf, keyOf, nodesIn } from "../analysis/syntax.ts";
import { type Input, parse } from "../transform/module.ts";
import { type Finding, found, unsure } from "./findings.ts";
import { DEBUG_MARK } from "./marks.ts";
import { placesIn } from "./module.ts";
import { unmarkedCallsIn } from "./unmarked.ts";

/** A channel is an object, so its `trace` and `debug` cannot be told from another object's. */
function channelCallsIn(input: Input): Finding[] {
  const { program } = parse(input.source, input.filename);
  const placeOf = placesIn(input);
  return nodesIn(program).flatMap((node) => {
    const name = node.type === "MemberExpression" && keyOf(node);
    if (name !== "trace" && name !== "debug") return [];
    if (isMemberOf(node, "console", name)) return [];
    const place = placeOf(node.start);
    return unsure(`${place}: \`.${name}\` may be that of a log channel`);
  });
}

/** Turbopack loads an external package through its own helper, under a hashed name: `@falsework/assert-0123456789abcdef`. */
function externalsIn({ source, filename }: Input): Finding[] {
  return Array.from(
    source.matchAll(/["'](@falsework\/\w+)-[\da-f]{16}(\/log)?["']/g),
    ([, name]) =>
      unsure(
        `${filename}: Turbopack left ${name} outside, where its calls cannot be followed. List it in transpilePackages`,
      ),
  );
}

/** The findings in a chunk of an output, which may have working log channels. */
export function bundledIn(input: Input, hasChannels: boolean): Finding[] {
  // The first match is the constant's declaration, so a second one is a use.
  const [, test] = input.source.matchAll(new RegExp(DEBUG_MARK, "g"));
  return [
    ...test ? [found(`${placesIn(input)(test.index)}: a test of DEBUG`)] : [],
    ...externalsIn(input),
    ...unmarkedCallsIn(input),
    ...hasChannels ? channelCallsIn(input) : [],
  ];
}
