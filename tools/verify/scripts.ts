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

const UNPACKERS = new Map([[".gz", gunzipSync], [".br", brotliDecompressSync]]);

/** A file's name without `.gz` or `.br`. */
export function plainName(path: string): string {
  const extension = extname(path);
  return UNPACKERS.has(extension) ? path.slice(0, -extension.length) : path;
}

/** Whether a file is markup whose `<script>` elements run. */
export function isPage(path: string): boolean {
  return /\.(html?|vue|svelte)$/.test(plainName(path));
}

const SCRIPT = /(<script\b((?:"[^"]*"|'[^']*'|[^>"'])*)>)([^]*?)<\/script/gi;
/** A `type` attribute that does not mean JavaScript, such as `type="importmap"`. */
const DATA_TYPE =
  /\btype\s*=\s*(?!["']?(module|\w+\/(x-)?(java|ecma)script))\S/i;

/** The inline scripts of a page. Each is padded with blanks in front, so that it keeps its lines and columns. */
function scriptsOf(page: string): string[] {
  return [...page.matchAll(SCRIPT)]
    .filter(({ 2: attributes, 3: code }) =>
      code!.trim() && !DATA_TYPE.test(attributes!)
    )
    .map(({ index, 1: tag, 3: code }) =>
      page.slice(0, index + tag!.length).replace(/[^\n]/g, " ") + code
    );
}

const isRelative = (specifier: string): boolean => /^\.\.?\//.test(specifier);

function markedExportsIn({ filename }: Input, { exports }: Uses): Finding[] {
  return [...exports.values()].flatMap((value) =>
    value?.marked
      ? found(`${filename}: it gives ${value.marked.title} to other chunks`)
      : []
  );
}

/** The findings in some scripts. `isWhole` says that they are all those of a folder. */
export function inScripts(
  paths: string[],
  assertions: Assertion[],
  isWhole: boolean,
): Finding[] {
  const resolver = diskResolver(),
    modules = new Modules(resolver, reader, assertions);
  const marked = new MarkedModules(resolver), scripts: Input[] = [];
  /** The files to verify. The set grows as their imports are followed. */
  const waiting = new Set(paths.map((path) => realpathSync(path)));

  /** Checks one import. A relative one is a chunk, and is queued. Any other is external to the output. */
  function inImport(
    { id, filename }: Input,
    [specifier, isNeeded]: [string | undefined, boolean],
  ): Finding[] {
    if (!specifier) return [{ kind: "external", text: "computed imports" }];
    const file = resolver.resolve(specifier, id);
    const imports = `${filename}: it imports`;
    const isDebug = resolver.read(file ?? "")?.includes(TIER_MARK) ??
      /falsework.*\/debug(\.[jt]s)?$/.test(file ?? specifier);
    if (isDebug) {
      return [found(`${imports} the debug build, as "${specifier}"`)];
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
        : [unsure(`${imports} "${specifier}", which is not there`)];
    }
    if (isSource(file)) waiting.add(file);
    return [];
  }

  function inAsset({ id, filename }: Input, asset: string): Finding[] {
    const path = resolve(dirname(id), asset);
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) {
      waiting.add(realpathSync(path));
    } else if (!isWhole && (isRelative(asset) || asset.startsWith("/"))) {
      const text = `it names the script "${asset}", which is not beside it`;
      return [unsure(`${filename}: ${text}`)];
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
      ...markedExportsIn(input, uses),
      ...[...uses.specifiers].flatMap((one) => inImport(input, one)),
      ...uses.assets.filter(isSource).flatMap((name) => inAsset(input, name)),
    ];
  }

  function inFile(path: string): Finding[] {
    const bytes = readFileSync(path), unpack = UNPACKERS.get(extname(path));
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
