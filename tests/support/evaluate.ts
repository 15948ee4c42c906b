import { ROOT_URL } from "./process.ts";

const INNER = { log: "src/log/levels/off", stripped: "src/stripped" };
let count = 0;

/**
 * Runs a JavaScript or TypeScript module against one implementation, and gives
 * what it passed to `print`.
 */
export async function evaluate(source, mode, type = "typescript") {
  const printed = [], key = `print${count++}`;
  globalThis[key] = (...values) => (printed.push(...values), values[0]);
  const code = source.replace(
    /"@falsework\/assert(?:\/(\w+))?"/g,
    (_, entry) => `"${ROOT_URL}${INNER[entry] ?? entry ?? mode}.ts"`,
  );
  try {
    await import(
      `data:text/${type},${
        encodeURIComponent(
          `${code}\n;function print(...values) { return ${key}(...values) }`,
        )
      }`
    );
  } finally {
    delete globalThis[key];
  }
  return printed;
}
