// Classes under our decorators. None says whether it crashes: Deno is asked.

const INVARIANT = "@classInvariant(() => true)", PRE = "@pre(() => true)";
const plain = (members, use = "") =>
  `class A extends Base { #n = 1; ${members} } ${use}`;
const decorated = (members, use) => `${INVARIANT} ${plain(members, use)}`;
const calling = (members) =>
  decorated(`${members} static of() { this.#m(new this()); }`, "A.of();");

const CLASSES = [
  calling("static #m() { return new A(); }"),
  calling("static #m() { return new this(); }"),
  calling("static #m(a: A): typeof A { return a as A; }"),
  calling("static #m(A) { return A; }"),
  calling("static #m(a, b = A) {}"),
  calling("static get #m() { return () => A; }"),
  calling("static #m = () => new A();"),
  calling("static #m = function () { return new A(); };"),
  calling("static #m(s) { return s.#n; }"),
  calling("static #m(s) { return #n in s; }"),
  calling("static #m = (s) => s.#n;"),
  calling("#p() {} static #m(s) { s.#p(); }"),
  calling("static #c = 0; static #m() { this.#c++; }"),
  calling("static #m() { class B { #n; y() { this.#n; } } }"),
  calling("static #m(s) { class B { #o; y() { s.#n; } } }"),
  calling("static #m() { super.x(); }"),
  calling("static #m = () => super.x();"),
  calling("static #m() { ({ y() { super.toString(); } }).y(); }"),
  calling(`${PRE} static #m() { new A().#n; }`),
  decorated("static of(s) { return s.#n; }", "A.of(new A());"),
  decorated("static of = (s) => s.#n;", "A.of(new A());"),
  decorated("static #c = 0; id = A.#c++;", "new A();"),
  decorated("static #c = 0; static #d = A.#c;"),
  decorated("static #c = 0; static d = A.#c;"),
  decorated("static #c = 0; static d = this.#c;"),
  decorated("static #c = 0; static d = #c in A;"),
  decorated("static #c = 0; static d = () => A.#c;", "A.d();"),
  decorated("static #c = 0; id = A.#c++; static zero = new A();"),
  decorated("static #c = 0; id = A.#c++; static #zero = new A();"),
  decorated("static #c = 0; m() { A.#c; } static zero = new A();"),
  decorated(
    "static #c = 0; constructor() { super(); this.m(); } m() { A.#c; } static zero = new this();",
  ),
  decorated("static #c = 0; static of() { A.#c; } static d = A.of();"),
  decorated("static #c = 0; static of() { A.#c; } static d = A.of;"),
  decorated("static #c = 0; static get g() { A.#c; } static d = this.g;"),
  decorated("static of(n) { n && A.of(n - 1); } static d = A.of(2);"),
  decorated("static #c = 0; static { A.#c++; }"),
  decorated("static #c = 0; static { A.#c++; } static d = 1;"),
  decorated("static { new A().#n; }"),
  decorated("static { new A().#n; } static d = 1;"),
  decorated("static { new A().#n; } static d;"),
  decorated("static { new A().#n; } static #c; static d = 1;"),
  decorated("static { new A().#n; } static #c = 0; static d = 1;"),
  decorated("static { super.x(); }"),
  decorated("static d = super.x();"),
  `${INVARIANT} export default class { #n; static #m(s) { s.#n; } }`,
  `export ${INVARIANT} class A { #n; static #m(s) { s.#n; } }`,
  `const B = ${INVARIANT} class A { #n; static #m() { new A().#n; } static d = A.#m(); };`,
  plain(`${PRE} m() { super.y(); } static #m(s) { s.#n; }`, "new A().m();"),
  plain(`${PRE} #m() { this.#n; }`),
  plain(`${PRE} #m(this: A) {}`),
  plain(`${PRE} #m(a) {}`),
  plain(`${PRE} static async #m(...all) {}`),
  plain(`${PRE} set #m(a) {}`),
  plain(`${PRE} #m() { super.y(); }`),
  plain("@post(() => true) get #m() { return super.y; }"),
  plain("@post(({ self }) => self.#n > 0) m() {}"),
  plain("@post(() => true, { old() { return this.#n; } }) m() {}"),
  plain("static #c = 0; @pre(() => A.#c === 0) m() {}"),
  plain("@pre((s) => #n in s) m(s) {}"),
  plain("m() { class B { @pre((a) => a.#n) m(a) {} } }", "new A().m();"),
];

/** Deno has `accessor` only with standard decorators. */
const ACCESSORS = [
  decorated("static accessor a = 1;", "A.a;"),
  decorated("static accessor a = (s) => s.#n;"),
  decorated("static accessor a = 1; static d = A.a;"),
];

function filesOf(folder, classes, extension = "ts") {
  return classes.map((text, i) => [
    `${folder}/${i}.${extension}`,
    `import { classInvariant, post, pre } from "@falsework/assert";
class Base { static x() {} y() {} }
${text}`,
  ]);
}

/** The modules, by path. The folder says which decorators are meant. */
export const MODULES = Object.fromEntries([
  ...filesOf("standard", [...CLASSES, ...ACCESSORS]),
  ...filesOf("standard", [decorated("")], "js"),
  ...filesOf("standard", [decorated("")], "jsx"),
  ...filesOf("experimental", CLASSES),
  ...filesOf("tsconfig", CLASSES.slice(0, 1)),
]);
