// Scripts on disk: the ones that were named, and each chunk or Worker that they name in turn.

import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, extname, resolve } from "node:path";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { isComponent } from "../analysis/component.ts";
import { diskResolver } from "../analysis/disk.ts";
import { Modules } from "../analysis/modules.ts";
import type { Assertion } from "../project/assertions.ts";
import { TIER_MARK } from "../project/mark.ts";
import { decode, isSource, shown } from "../project/files.ts";
import { type Input, reader } from "../transform/module.ts";
import { bundledIn } from "./bundled.ts";
import { type Finding, found, unseen, unsure } from "./findings.ts";
import { CHANNELS_MARK } from "./marks.ts";
import {
  checksIn,
  debugTierIn,
  MarkedModules,
  orUnreadable,
  strippableIn,
} from "./module.ts";
import { type Uses, usesIn } from "./uses.ts";

const UNPACKERS: Record<
  string,
  ((bytes: Uint8Array) => Uint8Array) | undefined
> = {
  ".gz": gunzipSync,
  ".br": brotliDecompressSync,
};

/** A file's name without the ending of its compression. */
export function plainName(path: string): string {
  return UNPACKERS[extname(path)] ? path.slice(0, -extname(path).length) : path;
}

/** Whether a file is markup whose `<script>` elements run. */
export function isPage(path: string): boolean {
  return /\.(html?|vue|svelte)$/.test(plainName(path));
}

/** The inline scripts of a page, each in its own place, with blanks around it. */
function scriptsOf(page: string): string[] {
  return [
    ...page.matchAll(
      /(<script\b((?:"[^"]*"|'[^']*'|[^>"'])*)>)([^]*?)<\/script/gi,
    ),
  ]
    .filter(([, , attributes = "", code = ""]) =>
      code.trim() &&
      !/\btype\s*=\s*(?!["']?(module|\w+\/(x-)?(java|ecma)script))\S/i.test(
        attributes,
      )
    )
    .map(({ index, 1: tag, 3: code }) =>
      page.slice(0, index + tag!.length).replace(/[^\n]/g, " ") + code
    );
}

const isRelative = (specifier: string): boolean => /^\.\.?\//.test(specifier);

function givenOut({ filename }: Input, { exports }: Uses): Finding[] {
  return [...exports.values()].flatMap((value) =>
    value?.marked
      ? found(`${filename}: it gives ${value.marked.title} to other chunks`)
      : []
  );
}

/** The findings in some scripts. They are `whole` if they are all those of a folder. */
export function inScripts(
  paths: string[],
  assertions: Assertion[],
  isWhole: boolean,
): Finding[] {
  const resolver = diskResolver(),
    modules = new Modules(resolver, reader, assertions);
  const marked = new MarkedModules(resolver), scripts: Input[] = [];
  /** The files to verify. It grows as they name others. */
  const waiting = new Set(paths.map((path) => realpathSync(path)));

  /** Takes in a chunk that a script imports. Any other import leaves the output. */
  function inImport(
    { id, filename }: Input,
    [specifier, isNeeded]: [string | undefined, boolean],
  ): Finding[] {
    if (!specifier) return [{ kind: "external", text: "computed imports" }];
    const file = resolver.resolve(specifier, id);
    if (
      resolver.read(file ?? "")?.includes(TIER_MARK) ??
        /falsework.*\/debug(\.[jt]s)?$/.test(file ?? specifier)
    ) {
      return [
        found(`${filename}: it imports the debug build, as "${specifier}"`),
      ];
    }
    if (!isRelative(specifier)) {
      return isBuiltin(specifier) || modules.find(specifier, id)
        ? []
        : [{ kind: "external", text: specifier }];
    }
    if (!file || !existsSync(file)) {
      // A native library or a data file holds no check, wherever it is.
      return !isNeeded || /\.(node|json|wasm|css)$/.test(specifier)
        ? [{ kind: "external", text: specifier }]
        : [
          unsure(`${filename}: it imports "${specifier}", which is not there`),
        ];
    }
    if (isSource(file)) waiting.add(file);
    return [];
  }

  function inAsset({ id, filename }: Input, asset: string): Finding[] {
    const path = resolve(dirname(id), asset);
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) {
      waiting.add(realpathSync(path));
    } else if (!isWhole && (isRelative(asset) || asset.startsWith("/"))) {
      return [
        unsure(
          `${filename}: it names the script "${asset}", which is not beside it`,
        ),
      ];
    }
    return [];
  }

  function inScript(input: Input): Finding[] {
    const uses = usesIn(input, (specifier) => {
      const origin = specifier &&
        (marked.find(specifier, input.id) ?? modules.find(specifier, input.id));
      return origin ? { origin } : undefined;
    });
    const strippable = strippableIn(input, {});
    scripts.push(input);
    return [
      ...strippable.length ? strippable : checksIn(input, uses),
      ...givenOut(input, uses),
      ...[...uses.specifiers].flatMap((one) => inImport(input, one)),
      ...uses.assets.filter(isSource).flatMap((name) => inAsset(input, name)),
    ];
  }

  function inFile(path: string): Finding[] {
    const bytes = readFileSync(path), unpack = UNPACKERS[extname(path)];
    const text = decode(unpack ? unpack(bytes) : bytes), filename = shown(path);
    const tier = debugTierIn(text, filename);
    if (tier.length) return tier;
    return (isPage(path) && !isComponent(path) ? scriptsOf(text) : [text])
      .flatMap((source) => inScript({ source, filename, id: path, modules }));
  }

  const findings: Finding[] = [];
  for (const path of waiting) {
    findings.push(...orUnreadable(shown(path), () => inFile(path)));
  }
  const hasChannels = scripts.some(({ source }) =>
    source.includes(CHANNELS_MARK)
  );
  return findings.concat(
    scripts.flatMap((input) => bundledIn(input, hasChannels)),
    unseen(assertions),
  );
}
