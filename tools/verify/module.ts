// What one module of an output holds that a release should not.

import { count } from "../../src/report/show.ts";
import { SITE_MARK } from "../../src/report/site.ts";
import { TIER_MARK } from "../project/mark.ts";
import { Modules, type Resolver } from "../analysis/modules.ts";
import { ENTRIES, isDebugFunction, type Origin } from "../analysis/origins.ts";
import { callOf, isDiscarded, locator } from "../analysis/syntax.ts";
import { guardingStack, Problem } from "../project/problem.ts";
import { type Input, reader } from "../transform/module.ts";
import { warningText } from "../transform/result.ts";
import {
  HANDED_ON,
  stripModule,
  type StripOptions,
} from "../transform/strip.ts";
import { type Finding, found, unsure } from "./findings.ts";
import { markedIn } from "./marks.ts";
import { type Uses, usesIn } from "./uses.ts";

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
  // A call of another package's assertion that the stripper has to keep is not a debug call, so take the warnings without those packages.
  const modules = input.modules.withoutOthers();
  const { warnings } = modules === input.modules
    ? all
    : stripModule({ ...input, modules }, options);
  return [
    ...removed ? [`${filename}: ${count(removed, "debug call")}`] : [],
    ...!removed && all.folded && !source.includes(SITE_MARK)
      ? [`${filename}: a test of DEBUG or of a tag`]
      : [],
    // `checksIn` follows a value further, as into the factory of a UMD wrapper.
    ...warnings.map(warningText).filter((text) => !text.endsWith(HANDED_ON)),
  ].map(found);
}

/** Resolves modules as the stripper does, and also recognises `./release` and any chunk that exports marked functions. */
export class MarkedModules extends Modules {
  #resolver: Resolver;
  #marked = new Map<string, Origin | undefined>();

  constructor(resolver: Resolver) {
    super(resolver, reader);
    this.#resolver = resolver;
  }

  override find(specifier: string, importer: string): Origin | undefined {
    const origin = super.find(specifier, importer);
    return origin === ENTRIES.get("release") ? ENTRIES.get("mod") : origin;
  }

  override at(id: string): Origin | undefined {
    if (!this.#marked.has(id)) this.#marked.set(id, this.#markedExports(id));
    return this.#marked.get(id) ?? super.at(id);
  }

  #markedExports(id: string): Origin | undefined {
    if (super.at(id) === ENTRIES.get("release")) return ENTRIES.get("mod");
    const source = this.#resolver.read(id) ?? "";
    if (!markedIn(source).length) return undefined;
    const { exports } = usesIn({ source, filename: id }, () => undefined);
    const get = (name: string) => exports.get(name)?.origin;
    return { is: "module", key: id, get, names: () => [...exports.keys()] };
  }
}

/** The uses of debug checks, and of modules that hold one. `isEmpty` says which functions count. */
export function checksIn(
  input: Input,
  { uses, loose }: Uses,
  isEmpty: (name: string) => boolean = () => true,
): Finding[] {
  const placeOf = placesIn(input);
  function titleOf(origin: Origin | undefined): string | undefined {
    if (origin?.is === "module") {
      return origin.names?.().some((name) => titleOf(origin.get(name)))
        ? "a whole module that holds debug checks"
        : undefined;
    }
    if (origin?.is === "DEBUG") return "DEBUG";
    const name = origin && "name" in origin && origin.name;
    return name && isDebugFunction(origin) && isEmpty(name)
      ? `the empty check ${name}`
      : undefined;
  }
  return uses.flatMap(({ path, value }) => {
    const { origin, marked, doubt, isListed } = value, call = callOf(path);
    const isAlso = origin.is === "foreign" && !origin.stays &&
      origin.name !== "fail" &&
      isListed && call && isDiscarded(call);
    const title = marked?.title ??
      (isAlso
        ? `a module of --also or of the setting: ${origin.entry}`
        : titleOf(origin));
    if (!title) return [];
    const place = placeOf(path.node.start);
    return doubt
      ? unsure(`${place}: ${doubt}, and may give ${title}`)
      : found(`${place}: ${call ? "a call" : "a use"} of ${title}`);
  }).concat(
    loose.map(({ at, title }) => found(`${placeOf(at)}: the code of ${title}`)),
  );
}
