// What the audit must say of each check, under any runner. A row is a line of one module.

import { deepEqual } from "../support/assert.ts";

const LIBRARY = `let format, count = 0;
export const price = (n) => (format ??= new Intl.NumberFormat("en")).format(n);
export const serial = () => ++count;
export class Store { #db; get db() { return this.#db ??= new Map(); } }
export const hasEnv = () => process.env.PLANTED = "yes";
export const hasGlobal = () => globalThis.planted = 1;
export const tag = (url) => !url.searchParams.set("a", "b");
export const move = (url) => url.pathname = "/b";
const sizes = new Map();
export const sized = (s) => sizes.size > 9 || (sizes.get(s) ?? sizes.set(s, 1));
export const say = () => process.stdout.write("");`;

const HEAD =
  `import { assert, assertEquals, assertRejects, assertThrows, contract } from "@falsework/assert";
import other from "node:assert"; import * as lib from "./lib.js"; import { price } from "./lib.js";
class Range { from = 1; size() { assert(this.from > 0); assertEquals({ a: [1] }, { a: [1] }); return this.from; } }
const caught = async (f) => { try { await f(); } catch {} }, refuse = () => { throw new Error("no"); };
export async function work({ fn, document }) { const url = new URL("http://a/"), range = new Range(), store = new lib.Store();`;

export const ROWS = [
  ["relied", "function own() { other(process.pid < 0); } await caught(own);"],
  ["relied", "await caught(() => assert(process.pid < 0));"],
  ["relied", "await caught(() => assert(refuse()));"],
  ["relied", "await caught(async () => assert(await 0 > 1));"],
  ["relied", "await caught(() => assertRejects(async () => {}));"],
  ["relied", "await caught(contract(() => {}, { requires: () => false }));"],
  ["ignored", "await caught(() => assert(!url)); // falsework-audit-ignore"],
  ["harmless", "await Promise.all([1, 2].map(async (n) => assert(await n)));"],
  ["clean harmless", "assertThrows(() => assert(!url) ?? console.log());"],
  ["sure", "assert(lib.serial());"],
  ["doubtful", "assert(price(1));"],
  ["doubtful", "assert(store.db);"],
  ["doubtful", "assert(lib.sized('a') && price(1));"],
  ["doubtful", "assert(lib.hasEnv());"],
  ["doubtful", "assert(lib.hasGlobal());"],
  ["sure|doubtful", "assert(lib.tag(url));"],
  ["sure|doubtful", "assert(lib.move(url));"],
  ["doubtful", "assert(lib.say() || 1);"],
  ["clean", "assert(url.searchParams.get('a') && url.href);"],
  ["clean", "assert(range.size());"],
];

/** For a runner that has mocks and jsdom. Reading may be clean or doubtful, by what jsdom has cached. */
export const DOM_ROWS = [
  [
    "",
    `const list = document.body, grow = () => list.appendChild(document.createElement("p")), mock = fn(() => 1); list.innerHTML = "<p class=a>";`,
  ],
  ["doubtful", "assert(grow());"],
  ["clean|doubtful", "assert(list.querySelector('p'));"],
  ["clean|doubtful", "assert(document.querySelectorAll('.a').length);"],
  ["clean|doubtful", "assert(list.firstChild.classList.contains('a'));"],
  ["clean|doubtful", "assert(list.children.length);"],
  ["clean|doubtful", "assert(mock());"],
  ["clean|doubtful", "assert(mock());"],
];

/** The module and its library, in a folder. A test calls `work`. */
export function sourcesOf(rows, folder = "src") {
  return {
    [`${folder}/lib.js`]: LIBRARY,
    [`${folder}/rows.js`]: [HEAD, ...rows.map(([, line]) => line), "}"].join(
      "\n",
    ),
  };
}

/** Checks the account of `--json`. */
export function checkAccount({ sites, problems }, rows, printed) {
  deepEqual(problems, [], printed);
  const wrong = rows.flatMap(([verdict, text], i) => {
    const found = sites.filter(({ line }) =>
      line === HEAD.split("\n").length + i + 1
    );
    const classes = found.map((site) => site.class).join(" ");
    return RegExp(`^(${verdict})$`).test(classes)
      ? []
      : `${text} is ${classes} (${found[0]?.reason}), not ${verdict}`;
  });
  deepEqual(wrong, []);
}
