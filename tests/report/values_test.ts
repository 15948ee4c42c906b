import { deepEqual, equal, match, ok } from "../support/assert.ts";
import { test } from "node:test";
import { parseHTML } from "npm:linkedom@^0.18.12";
import { assertEquals, assertNullish } from "../../always.ts";
import * as log from "../../log.ts";
import { configured, failure } from "../support/failure.ts";

const report = (a, b) => failure(() => assertEquals(a, b)).message;
const shown = (value) =>
  /^Expected (.*) to /.exec(failure(() => assertNullish(value)).message)[1];

test("what cannot be seen is written as an escape", () => {
  const rows = [
    ["cafe\u0301", '"cafe\\u0301"'],
    ["a\u00a0b", '"a\\u00a0b"'],
    ["\ufeffa\u200b\u00ad", '"\\ufeffa\\u200b\\u00ad"'],
    ["\u1112\u1161\u11ab", '"\\u1112\\u1161\\u11ab"'],
    ["\u212b\u{e0041}", '"\\u212b\\u{e0041}"'],
    [{ "e\u0301": 1 }, '{ "e\\u0301": 1 }'],
    ["café 語 हिन्दी 😀", '"café 語 हिन्दी 😀"'],
  ];
  for (const [value, text] of rows) equal(shown(value), text);
});

test("texts that look alike differ by their code points", () => {
  const rows = [
    ["caf\u00e9", "cafe\u0301", "at 3: U+00E9, expected U+0065 U+0301"],
    ["1\u00a0km", "1 km", "at 1: U+00A0, expected U+0020"],
    ["p\u0430y", "pay", "at 1: U+0430, expected U+0061"],
    ["😀", "😁", "at 0: U+1F600, expected U+1F601"],
  ];
  for (const [a, b, note] of rows) {
    ok(report(a, b).includes(note), report(a, b));
  }
  ok(!report("pay", "pat").includes("U+"));
});

test("a DOM element is its opening tag", async () => {
  const { document } = parseHTML(
    '<form id="f" hidden>hi<input type="password" value="hunter2"></form>',
  );
  const form = document.querySelector("form");
  equal(shown({ form }), '{ form: <form id="f" hidden> }');
  equal(shown(form.firstChild), '[#text "hi"]');
  await configured({ redact: /password/ }, () => {
    equal(shown(form.lastChild), '<input type="password" value=[redacted]>');
  });
});

test("a logged error has its stack and its cause", () => {
  const lines = [];
  function save() {
    // Bun leaves the frame of a tail call out of the stack.
    const error = new Error("cannot save", { cause: new RangeError("full") });
    return Object.assign(error, {});
  }
  log.configure({ output: (line) => lines.push(line) });
  log.error("failed:", save());
  log.configure({ format: "json" });
  log.error(save());
  log.error("plain");
  log.configure({ format: "text", output: undefined });
  match(
    lines[0],
    /failed: Error\("cannot save"\)\n {4}at save [^]*Caused by RangeError\("full"\)\n {4}at save /,
  );
  match(JSON.parse(lines[1]).stack, /^at save /);
  deepEqual(Object.keys(JSON.parse(lines[2])), ["time", "level", "message"]);
});
