import type { Library } from "./types.ts";

export const err2: Library = {
  title: "err2",
  about:
    "These are the names of Go's `lainio/err2/assert` 0.8. A name that starts with `P.` is a method of every `Asserter`, so `D` has it too.",
  tables: [{
    lead: "They run in every build, so import these from `./always`.",
    tier: "always",
    calls: [
      ["That P.True", "assert(v)", "true", "false"],
      ["P.Truef", 'assert(v > 0, "got %d", v)', "1", "0"],
      ["NotNil SNotNil MNotNil CNotNil", "assertExists(v)", "list", "null"],
      ["Equal P.EqualInt", "assertStrictEquals(v, 3)", "3", "2"],
      ["NotEqual", "assertNotStrictEquals(v, 3)", "2", "3"],
      ["SLen MLen P.Len", "assertLength(v, 1)", "map", "list"],
      ["P.Lenf", 'assertLength(v, 1, "got %d", v.length)', "[1]", "list"],
      ["P.Empty", "assertEmpty(v)", "[]", "list"],
      [
        "NotEmpty SNotEmpty MNotEmpty P.NotEmpty",
        "assertNotEmpty(v)",
        "map",
        "''",
      ],
      ["P.NotEmptyf", 'assertNotEmpty(v, "no %s", "name")', "'a'", "''"],
      [
        "NotImplemented P.NoImplementation",
        "if (v !== 1) unimplemented()",
        "1",
        "0",
      ],
      [
        "err2.Annotate",
        'check(() => assertLength(v, 1, "sample"))',
        "[1]",
        "list",
        "returned",
      ],
    ],
  }],
  notes: [
    "The asserter `P`, with the flag `AsserterToError`, makes a failure that a handler can turn into an error. That is the default here: `check` or a `catch` gets it.",
    'The asserter `D`, with `AsserterDebug`, makes a failure that those handlers do not catch. That is `configure({ mode: "abort" })`.',
    "Setting `DefaultAsserter` is calling [`configure`](failures.md#settings), which holds for every check in the thread.",
    '`AsserterCallerInfo` is `format: "line"`, and `AsserterFormattedCallerInfo` is the default, `format: "full"`.',
    "`AsserterStackTrace` is `onFailure: (error) => console.log(error.stack)`.",
  ],
};
