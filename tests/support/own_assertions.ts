// A project with assertion functions of its own behind a barrel, and what a build must make of them.

import { doesNotMatch, match } from "./assert.ts";

export const SETTING = {
  assertions: {
    debug: ["./src/checks.js#debugAssert", "./src/checks.js#Debug.assert"],
    always: ["./src/checks.js#invariant"],
  },
};

export const OWN = {
  "src/checks.js": `export class Broken extends Error { code = "BROKEN"; }
export function invariant(ok, message = "broken") { if (!ok) throw new Broken(message); }
export const debugAssert = (ok, message) => invariant(ok, message);
export const Debug = { level: 1, assert(ok) { if (this.level && !ok) throw new Broken("debug"); } };
export const save = (text) => console.log(text);`,
  "src/util.js": `export * from "./checks.js";`,
  "src/pay.js":
    `import { Debug, debugAssert as check, invariant, save } from "./util.js";
const slow = (n) => (console.log("SLOW"), n);
export function pay(total, limit) {
  check(slow(total) > 0, "DEBUG_ONLY");
  Debug.assert(slow(limit) > 0);
  save("saved");
  invariant(total <= limit, "over budget");
}`,
  "main.js": `import { pay } from "./src/pay.js";
try { pay(105, 100); } catch (error) { console.log(JSON.stringify([error.message, Object.keys(error)]), error.stack); }`,
};

export const EXPLAINED =
  /invariant\(total <= limit, "over budget"\) +\S*pay\.js:7:3.*\n\s*total +=> 105\n\s*limit +=> 100/;
const THEIR_ERROR = /saved\n\["over budget",\["code"\]\]/;

/** Checks what `main.js` printed in a debug build. */
export function isExplained(printed) {
  match(printed, /^SLOW\nSLOW\nsaved/m);
  match(printed, THEIR_ERROR);
  match(printed, EXPLAINED);
}

/** Checks what `main.js` printed in a stripped build. */
export function isStripped(printed) {
  match(printed, THEIR_ERROR);
  doesNotMatch(printed, /SLOW|=> 105/);
}
