// What one module re-exports of ours.

import type { Bindings } from "./bindings.ts";
import { analyse } from "./calls.ts";
import { exportCounts, exportedAs } from "./commonjs.ts";
import { whyNotExported } from "./declared.ts";
import type { Reader } from "./modules.ts";
import { memberOrigin, type Origin } from "./origins.ts";
import { type Program, wrapped } from "./syntax.ts";

/** A module as its importers see it; nothing if it exports nothing of ours. */
function exportedOrigin(
  program: Program,
  { exports, stars: esStars, escapes }: Bindings<Origin>,
): Origin | undefined {
  const named = new Map(exports), stars = [...esStars];
  // `walkBindings` knows no CommonJS: it reports `exports.name = value` as an escape.
  const assigned = escapes.flatMap(({ path, value }) => {
    const name = exportedAs(wrapped(path));
    return name === undefined ? [] : { name, value };
  });
  const counts = assigned.length ? exportCounts(program) : undefined;
  for (const name of counts?.keys() ?? []) if (name) named.set(name, undefined);
  for (const { name, value } of assigned) {
    // An export that is given a value twice could be either.
    if (["", name].some((key) => counts!.get(key)! > 1)) continue;
    if (name === "" && value.is !== "module" && !named.size) return value;
    if (name === "" || name === "*") stars.push(value);
    else named.set(name, value);
  }
  if (!stars.length && ![...named.values()].some(Boolean)) return undefined;
  const module: Origin = {
    is: "module",
    key: JSON.stringify([
      [...named].filter(([, origin]) => origin || stars.length),
      stars,
    ]),
    names: () => [
      ...named.keys(),
      ...stars.flatMap((star) => star.is === "module" && star.names?.() || []),
    ],
    get(name) {
      if (named.has(name)) return named.get(name);
      if (name === "default") return counts && module;
      // Every name of a foreign module counts as an assertion, so through `export *` only likely names are accepted.
      return stars.filter((star) =>
        star.is !== "foreign" || star.members ||
        /^(assert|invariant)/.test(name)
      )
        .map((star) => memberOrigin(star, name)).find(Boolean);
    },
  };
  return module;
}

/** Reads modules with a given parser. */
export function readerWith(
  parse: (source: string, id: string) => Program,
): Reader {
  function tryParse(source: string, id: string): Program | undefined {
    try {
      return parse(source, id);
    } catch {
      // The error is reported when that module is transformed. Its importers keep their calls.
      return undefined;
    }
  }
  return {
    readExports(source, id, find) {
      const program = tryParse(source, id);
      return program && exportedOrigin(program, analyse(program, source, find));
    },
    lackIn(source, id, name) {
      const program = tryParse(source, id);
      return program ? whyNotExported(program, name) : "";
    },
  };
}
