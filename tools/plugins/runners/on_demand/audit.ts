// Loaded only on a cache miss under an audit.

import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import { isComponent } from "../../../analysis/component.ts";
import { auditModule } from "../../../audit/instrumentation.ts";
import type { Transform } from "../../../cache/transformer.ts";

const RECORDER = JSON.stringify(
  fileURLToPath(
    new URL(`recorder${extname(import.meta.url)}`, import.meta.url),
  ),
);
/** These have the same length, so replacing one with the other keeps the source map valid. */
const GLOBAL = "__falseworkAudit", GETTER = "__falseworkGet()";

/**
 * A sandbox such as Jest's has globals of its own, and a runner may start threads that load no
 * set-up. So a module fetches the recorder from the outermost realm. Where there is no audit, as
 * in a browser, each of the recorder's methods only passes its second argument on.
 */
const DECLARATION = `/* istanbul ignore next */ function ${GETTER} {
  if (globalThis.${GLOBAL}) return globalThis.${GLOBAL};
  let recorder;
  try {
    const outer = globalThis.process.getBuiltinModule("node:vm").runInThisContext("globalThis");
    if (!outer.${GLOBAL}) outer.process.getBuiltinModule("node:module").createRequire(${RECORDER})(${RECORDER});
    recorder = outer.${GLOBAL};
  } catch (_) {}
  Reflect.defineProperty(globalThis, "${GLOBAL}", {
    value: recorder || new Proxy({}, { get: () => (_, value) => value }),
  });
  return globalThis.${GLOBAL};
}`.replace(/\n */g, " ");

/** The transform of a debug build, with each module audited on top. */
export function auditing(transform: Transform, explains: boolean): Transform {
  return {
    ...transform,
    transformModule(input, options) {
      const explained = explains
        ? transform.transformModule(input, options)
        : undefined;
      const audited = auditModule(input, explained, options);
      const code = audited.code.replaceAll(`${GLOBAL}.`, `${GETTER}.`);
      if (code === audited.code) return audited;
      return {
        ...audited,
        code: isComponent(input.filename) && /^\s*</.test(code)
          ? code.replace("</script>", (end) => `;${DECLARATION}${end}`)
          : `${code}\n${DECLARATION}\n`,
      };
    },
  };
}
