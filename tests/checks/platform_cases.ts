// The cases that need timers, files, web classes or Temporal. They run on Node and Bun too.

import { mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import process from "node:process";
import { CASES, rejecting, throwing } from "./cases.ts";

const never = () => new Promise(() => {});
const lockedStream = new ReadableStream();
lockedStream.getReader();
const day = (n) => Temporal.PlainDate.from({ year: 2026, month: 1, day: n });
const hours = (n) => Temporal.Duration.from({ hours: n });
const status = (code) => new Response(null, { status: code });
const quick = { timeout: 20, interval: 1 };
const file = import.meta.filename, dir = import.meta.dirname;

const temp = mkdtempSync(`${tmpdir()}/fw`);
const link = `${temp}/link`;
symlinkSync(temp, link, "junction");
process.on("exit", () => rmSync(temp, { recursive: true }));

const PLATFORM_CASES = {
  assertZero: [[[hours(0)]], [[hours(1)]]],
  assertObjectMatch: [[[status(404), { status: 404 }]], [
    [{ u: new URL("http://a/") }, { u: new URL("http://b/") }],
    [{ d: day(1) }, { d: day(2) }],
  ]],
  assertGreater: [[[day(2), day(1)]], [[day(2), new Date(0)]]],
  assertGreaterOrEqual: [[[hours(1), hours(1)]], []],
  assertPositive: [[[hours(1)]], []],
  assertNegative: [[[hours(-1)]], []],
  assertWithinDuration: [[[
    Temporal.Instant.fromEpochMilliseconds(0),
    new Date(3_600_000),
    hours(1),
  ]], []],
  assertNotEmpty: [[[new Headers({ a: "1" })]], []],
  assertHasKey: [[[new Headers({ a: "1" }), "a"]], []],
  assertEventually: [
    [[() => true], [() => Promise.resolve(1), { timeout: 0 }]],
    [[() => false, quick], [throwing, quick], [never, quick], [() => true, {
      timeout: NaN,
    }]],
  ],
  assertConsistently: [[[() => true, quick]], [[() => false, quick], [
    rejecting,
    quick,
  ], [never, quick]]],
  assertLocked: [[[lockedStream], [{ isLocked: () => true }]], [[
    new ReadableStream(),
  ], [{}]]],
  assertUnlocked: [[[new WritableStream()]], [[lockedStream], [{}]]],
  assertFileExists: [[[file], [new URL(import.meta.url)]], [[dir], [
    `${file}.absent`,
  ]]],
  assertNoFileExists: [[[dir], [`${file}/below`]], [[file], [undefined]]],
  assertDirExists: [[[dir], [link]], [[file]]],
  assertNoDirExists: [[[file]], [[dir]]],
  assertSymlink: [[[link]], [[dir]]],
  assertHttpStatus: [
    [[status(204), "success"], [status(302), "redirect"], [
      status(500),
      "error",
    ], [() => Promise.resolve(status(404)), 404]],
    [
      [status(404), "success"],
      [() => status(200), 201],
      [status(200), "fine"],
      [throwing, 200],
      [null, 200],
    ],
  ],
  assertHttpBodyIncludes: [[[new Response("abc"), "b"], [
    () => new Response("abc"),
    "b",
  ]], [[new Response("abc"), "d"]]],
  assertHttpBodyNotIncludes: [[[new Response("abc"), "d"]], [[
    new Response("abc"),
    "b",
  ], [null, "b"]]],
};

/** The cases of both files. */
export const ALL_CASES = { ...CASES };
for (const [name, lists] of Object.entries(PLATFORM_CASES)) {
  ALL_CASES[name] = lists.map((
    list,
    i,
  ) => [...CASES[name]?.[i] ?? [], ...list]);
}
