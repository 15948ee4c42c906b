// Go's ways to leave code out of a build.

import type { Library } from "./types.ts";

export const debuggo: Library = {
  title: "debuggo and negrel/assert",
  about:
    "Both offer [testify's assertions](#testify) outside tests, and leave them out unless a build tag is set. debuggo also has a log whose level is chosen by a tag.",
  tables: [{
    lead:
      "Use the calls in testify's table, imported from `@falsework/assert`. For example:",
    tier: "debug",
    calls: [
      ["assert.Nil", 'assertNullish(v, "no forecast")', "null", "error"],
      ["assert.Less", "assertLess(v, 1)", "0", "1"],
    ],
  }, {
    lead:
      '[The log](log.md) has the same seven levels, after `import * as log from "@falsework/assert/log"`. One function for each level takes plain values, a format or a function.',
    switches: [
      [
        "`Trace` `Traceln` `Tracef` `Tracefn`",
        'log.trace("entered")',
        "TRACE entered",
      ],
      [
        "`Debug` `Debugln` `Debugf` `Debugfn`",
        'log.debug(() => "made late")',
        "DEBUG made late",
      ],
      [
        "`Info` `Infoln` `Infof` `Infofn`",
        'log.info("port %d", 80)',
        "INFO  port 80",
      ],
      [
        "`Warn` `Warnln` `Warnf` `Warnfn`",
        'log.warn("retries", 3)',
        "WARN  retries 3",
      ],
      [
        "`Error` `Errorln` `Errorf` `Errorfn`",
        'log.error("lost")',
        "ERROR lost",
      ],
      [
        "`Panic` `Panicln` `Panicf` `Panicfn`",
        'log.panic("throws")',
        "PANIC throws",
      ],
      [
        "`Fatal` `Fatalln` `Fatalf` `Fatalfn`",
        'log.fatal("exits")',
        "FATAL exits",
      ],
    ],
  }],
  notes: [
    "`go run -tags assert` is `falsework run`, and `-tags info` is `--log info`.",
    "To see that the calls have left a binary, run [`falsework verify`](verify.md) in place of `objdump` or `GOSSAFUNC`.",
    "As with Dart's `assert`, a [stripped build](stripping.md) does not evaluate the arguments.",
    "As with C's `assert`, an [explained failure](failures.md#explained-failures) shows the condition as it was written.",
  ],
};

export const constraints: Library = {
  title: "Go's build constraints",
  about:
    "[Build tags](tags.md) choose files and branches here too. `go build -tags pro,eu` is `falsework compile --tags pro,eu`, and `run` and `test` take the same flag.",
  tables: [{
    lead:
      "A condition is a comment at the top of a file. Where it is false, the file is an empty module.",
    switches: [
      ["`//go:build pro`, `// +build pro`", "// @build pro", "one tag"],
      ["`//go:build debug`", "// @build debug", "the mode"],
      [
        "`//go:build !release`, `// +build !release`",
        "// @build !release",
        "negation",
      ],
      [
        "`//go:build pro || trial`, `// +build pro trial`",
        "// @build pro || trial",
        "either tag",
      ],
      [
        "`//go:build pro && eu`, two `// +build` lines",
        "// @build pro && eu",
        "both tags",
      ],
    ],
  }, {
    lead:
      "Go drops a branch on a constant, which gives it debug printing in the style of C's macros.",
    switches: [
      ["`if Debug { … }`", 'if (DEBUG) console.log("checked")', "checked"],
      [
        "a constant set by a tagged file",
        'if (hasTag("pro")) console.log("50 seats")',
        "50 seats",
      ],
      [
        "a `DebugLevel` bit, `debugIOPrintf`",
        'log.channel("io").debug("read %d", 512)',
        "[io] read 512",
      ],
    ],
  }],
  notes: [
    "The files `store_linux.go`, `store_arm64.go` and `store_linux_arm64.go` are the [variants](tags.md#variants) `store.linux.ts`, `store.aarch64.ts` and `store.linux.aarch64.ts`, beside a `store.ts` that serves the other builds.",
    "A pair of files for `debug` and `!debug` is `store.debug.ts` beside `store.ts`. A stub for integration tests is a variant with a tag of your own.",
    "`GOOS` and `GOARCH` are `--target`.",
    'A tagged file with an `init()` is a module with a condition, imported for its effect: `import "./pro.ts"`.',
    "`--channels io` sets the bit of a channel. `debugAddFunctionName` and `runtime.Caller` are `log.configure({ caller: true })`.",
    "A Makefile that tests both modes is `falsework test --both`.",
  ],
  unneeded: [
    [
      "_test.go",
      "A build holds only what its entry imports, so tests need no suffix to stay out of it.",
    ],
  ],
};
