import { equal, match } from "../support/assert.ts";
import {
  DEBUG_MAP,
  deno,
  fails,
  RELEASE_MAP,
  succeeds,
} from "../support/process.ts";

const example = (flags, name, ...args) =>
  deno(["run", "--no-prompt", ...flags, `examples/${name}.ts`, ...args]);

Deno.test("the debug build stops at the planted bug with file, line and values", async () => {
  const { err } = await fails(
    example([DEBUG_MAP], "lru_cache", "--bug"),
    /cache is overfull/,
  );
  match(
    err,
    /examples\/lru_cache\.ts:\d+:5 in LruCache\.add\n {2}Expected 4 to be at most 3/,
  );
});

Deno.test("the release map, and no map, run past the bug", async () => {
  for (const flags of [[RELEASE_MAP], []]) {
    match(
      (await succeeds(example(flags, "lru_cache", "--bug"))).out,
      /hits in 11 lookups/,
    );
  }
});

Deno.test("correct programs print the same in both builds", async () => {
  const expected = {
    lru_cache: "4 hits in 11 lookups\n",
    bank_account: "checking 750, savings 250\n",
    sign_up:
      "email: This is not an email address\npassword: Use 12 characters or more\npassword: Use more than digits\n",
  };
  for (const [name, out] of Object.entries(expected)) {
    for (const map of [DEBUG_MAP, RELEASE_MAP]) {
      equal((await succeeds(example([map], name))).out, out);
    }
  }
});

Deno.test("an overdraft is the caller's fault", async () => {
  await fails(
    example([DEBUG_MAP], "bank_account", "--overdraw"),
    /in transfer\n.*of withdraw: the caller is to blame/,
  );
});

Deno.test("settings are checked in release", async () => {
  const load = (env) =>
    deno(["run", "--allow-env", RELEASE_MAP, "examples/settings.ts"], { env });
  equal(
    (await succeeds(load({ API_TOKEN: "t", PORT: "81" }))).out,
    "port 81, API at localhost\n",
  );
  await fails(load({ API_TOKEN: "" }), /API_TOKEN is not set/);
  await fails(load({ API_TOKEN: "t", PORT: "http" }), /PORT must be/);
});
