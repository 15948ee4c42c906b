// Passes and fails every family of checks, using nothing but the language.

import * as checks from "@falsework/assert";
import * as always from "@falsework/assert/always";
import * as log from "@falsework/assert/log";
import * as release from "@falsework/assert/release";
import { configure, helper } from "@falsework/assert/report";
import { rule } from "@falsework/assert/rule";
import { hasTag } from "@falsework/assert/tags";
import { CASES } from "./cases.ts";

const { assert, assertEquals, assertThat, contract } = checks;

function configured(options, run) {
  configure(options);
  try {
    return run();
  } finally {
    configure(
      Object.fromEntries(Object.keys(options).map((key) => [key, undefined])),
    );
  }
}

function logged(options, run) {
  const lines = [];
  log.configure({
    format: "text",
    ...options,
    output: (line) => lines.push(line),
  });
  run();
  log.configure({ output: undefined });
  return lines.map((line) => line.replace(/\d{4}-[^Z]+Z/, "")).join("\n");
}

const half = contract((n) => n / 2, {
  requires: (n) => n >= 0,
  ensures: ({ result }) => Number.isInteger(result),
});
const later = contract(async (n) => await n, {
  ensures: ({ result }) => result > 0,
});

@checks.classInvariant((account) => account.balance >= 0)
class Account {
  balance = 1;
  @checks.pre((amount) => amount > 0)
  take(amount) {
    this.balance -= amount;
  }
}

class Money {
  #cents;
  constructor(cents) {
    this.#cents = cents;
  }
  get cents() {
    return this.#cents;
  }
}

function mixed(n) {
  const value = {
    map: new Map([[{ n }, new Set([n, 1n])]]),
    bytes: new Uint8Array(500).fill(n),
    date: new Date(n),
    pattern: new RegExp(`${n}`),
    error: new RangeError("é", { cause: n }),
    money: new Money(n),
    text: `e\u0301\u200b${n}\r\n${n === 1 ? "\r" : ""}\n`,
  };
  return value.self = value;
}

const builtIns = (n) => [
  ...[Int8Array, Uint8ClampedArray, Float64Array].map((List) => List.of(n)),
  BigInt64Array.of(BigInt(n)),
  Int8Array.of(n).buffer,
  new DataView(Int8Array.of(n).buffer),
  ...[n, `${n}`, BigInt(n), n === 1].map(Object),
  new TypeError(`${n}`),
  new AggregateError([n]),
];

const WEB = {
  URL: (Class, n) => new Class(`http://a/${n}`),
  URLSearchParams: (Class, n) => new Class({ n }),
  Headers: (Class, n) => new Class({ n }),
  DOMException: (Class, n) => new Class(`${n}`),
  Request: (Class, n) => new Class(`http://a/${n}`),
  Response: (Class, n) => new Class(null, { status: 200 + n }),
};

const PASSING = {
  always: () => always.must(1),
  equality: () => assertEquals(mixed(1), mixed(1)),
  chain: () => void assertThat([1, 2]).hasLength(2).not.contains(3),
  rule: () => checks.assertSchema("a", rule.string()),
  contract: () => half(4),
  "async contract": () => later(1),
  "equal instances": () => assertEquals(new Account(), new Account()),
  "every built-in": () => assertEquals(builtIns(1), builtIns(1)),
  "no two built-ins": () =>
    checks.assertUnique([...builtIns(1), ...builtIns(2)]),
  "the web classes that it has": () => {
    for (const [name, make] of Object.entries(WEB)) {
      const Class = globalThis[name];
      if (!Class) continue;
      assertEquals(make(Class, 1), make(Class, 1));
      checks.assertNotEquals(make(Class, 1), make(Class, 2));
    }
  },
  class: () => new Account().take(1),
  tags: () => [hasTag("debug"), hasTag("slow")].join(),
  warning: () => configured({ mode: "warn" }, () => assert(false)),
  "warning in JSON": () =>
    configured({ mode: "warn", format: "json" }, () => assert(false)),
  "broken observer": () =>
    configured({ mode: "warn", onFailure: () => null.x }, () => assert(false)),
  "log to the console": () => log.warn("got %d", 1, { a: [2] }),
  "log to an output": () => logged({}, () => log.info("got %d", 1, mixed(1))),
  "log in JSON": () => logged({ format: "json" }, () => log.debug("é", [1])),
  "redacted log": () =>
    configured(
      { redact: /password/ },
      () => logged({}, () => log.info({ password: "hunter2" })),
    ),
};

const FAILING = {
  always: () => always.assert(false, "got %o", { a: "é" }),
  "always equality": () => always.assertEquals({ a: [1] }, { a: [2] }),
  must: () => always.must(null),
  release: () => release.unreachable("got %d", 1),
  never: () => checks.assertNever("left"),
  equality: () => assertEquals(mixed(1), mixed(2)),
  "long report": () => assert(false, "é".repeat(50_000)),
  chain: () => assertThat([1, 2]).hasLength(2).not.contains(2),
  "async chain": () => assertThat(Promise.resolve()).rejects(),
  pre: () => half(-2),
  ensures: () => half(1),
  "async post": () => later(0),
  "decorated pre": () => new Account().take(0),
  invariant: () => new Account().take(2),
  helper: helper(() => assert(false)),
  secret: () => assertEquals("hunter2", "other", { secret: true }),
  redacted: () =>
    configured(
      { redact: /password/ },
      () =>
        assertEquals({ password: "hunter2", n: 1 }, { password: "x", n: 2 }),
    ),
  panic: () => log.panic("depth is %d", -1),
};

/** What needs more than the language: an engine that lacks it must say so. */
const OPTIONAL = {
  timers: () => {
    let tries = 0;
    return checks.assertEventually(() => ++tries > 1, { timeout: 60_000 });
  },
  segmenter: () => void assertThat("e\u0301").hasCharCount(1),
  files: () => checks.assertNoFileExists("absent"),
};

async function outcomeOf(run) {
  try {
    return { returned: String(await run()) };
  } catch (error) {
    const { name, check, message, stack } = error;
    return { name, check, message, stack, json: JSON.stringify(error) };
  }
}

/** The outcome of each call by its name, as JSON. */
export async function outcomes() {
  const groups = {
    passing: { ...PASSING },
    failing: { ...FAILING },
    optional: { ...OPTIONAL },
  };
  for (const [name, lists] of Object.entries(CASES)) {
    for (const [i, group] of [groups.passing, groups.failing].entries()) {
      for (const [at, args] of lists[i].entries()) {
        group[`${name} ${at}`] = async () => void await checks[name](...args);
      }
    }
  }
  for (const group of Object.values(groups)) {
    for (const name in group) group[name] = await outcomeOf(group[name]);
  }
  return JSON.stringify(groups);
}
