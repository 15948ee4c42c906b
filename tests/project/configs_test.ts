import { Buffer } from "node:buffer";
import { decoratorsFor } from "../../tools/lint/configs.ts";
import { manifestIn } from "../../tools/project/config.ts";
import { jsxNamesFor } from "../../tools/project/settings.ts";
import { equal, ok } from "../support/assert.ts";
import { folder } from "../support/process.ts";

/** A config as editors save it. */
function spellingsOf(config) {
  const text = JSON.stringify(config, null, 2);
  return [
    text,
    `\ufeff${text.replaceAll("\n", "\r\n")}`,
    Buffer.from(`\ufeff${text}`, "utf16le"),
    `// A comment.\n${text.replace(/\n}$/, ",\n}")}`,
  ];
}

Deno.test("compiler options are found in what a tsconfig.json extends, however it was saved", () => {
  const compilerOptions = { jsxFactory: "ui.h", experimentalDecorators: true };
  for (const base of spellingsOf({ compilerOptions })) {
    using temp = folder({
      "deno.json": {},
      "tsconfig.json": { extends: ["./first.json", "./shared/base"] },
      "first.json": { compilerOptions: { experimentalDecorators: false } },
      "shared/base.json": base,
    });
    ok(jsxNamesFor(temp.path("src/a.tsx")).includes("ui"));
    equal(decoratorsFor(temp.path("src/a.tsx")), "experimental");
  }
});

Deno.test("dependencies are found in a package.json, however it was saved", () => {
  for (const manifest of spellingsOf({ dependencies: { "a-library": "1" } })) {
    using temp = folder({ "package.json": manifest });
    equal(manifestIn(temp.dir).dependencies["a-library"], "1");
  }
});
