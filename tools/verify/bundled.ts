// What only a bundler's output can hold: our code and its callers, with no import between them.

import { contains, keyOf, locator } from "../analysis/syntax.ts";
import { type Input, parse } from "../transform/module.ts";
import { emptyCallsIn } from "./empty_calls.ts";
import { type Finding, found } from "./module.ts";

/** A channel is an object, so its `trace` and `debug` cannot be told from another object's. */
function channelCallsIn({ source, filename }: Input): Finding[] {
  const findings: Finding[] = [], locate = locator(source);
  contains(parse(source, filename).program, (node) => {
    const name = keyOf(node);
    const isOfConsole = node.type === "MemberExpression" &&
      node.object.type === "Identifier" && node.object.name === "console";
    if (
      node.type === "MemberExpression" && !isOfConsole &&
      (name === "trace" || name === "debug")
    ) {
      const { line, column } = locate(node.start);
      findings.push({
        text:
          `${filename}:${line}:${column}: \`.${name}\` may be that of a log channel`,
        isSure: false,
      });
    }
    return false;
  });
  return findings;
}

/** Turbopack loads a package that it left outside by a function of its own, under a name with a hash. */
function externalsIn({ source, filename }: Input): Finding[] {
  return Array.from(
    source.matchAll(/["'](@falsework\/\w+)-[\da-f]{16}(\/log)?["']/g),
    ([, name]) => ({
      text:
        `${filename}: Turbopack left ${name} outside, where its calls cannot be followed. List it in transpilePackages`,
      isSure: false,
    }),
  );
}

/** The findings in a chunk of an output, which may have working log channels. */
export function bundledIn(input: Input, hasChannels: boolean): Finding[] {
  return [
    ...emptyCallsIn(input.source, input.filename).map(found),
    ...externalsIn(input),
    ...hasChannels ? channelCallsIn(input) : [],
  ];
}
