import { deepEqual, equal, match, ok } from "../support/assert.ts";
import { readdirSync } from "node:fs";
import { COMMANDS, DENO_COMMANDS, flagOf } from "../../tools/cli/flags.ts";
import { withCompile } from "../support/needs.ts";
import { deno, succeeds } from "../support/process.ts";
import { falsework, project } from "../support/project.ts";

Deno.test("the table knows each of Deno's flags, and whether a value follows it", async () => {
  const { subcommands } = JSON.parse((await deno(["json_reference"])).out);
  for (const command of DENO_COMMANDS) {
    const help = (await deno([command, "--help"])).out;
    const spellings = [
      ...subcommands.find(({ name }) => name === command).args.map((
        { short, long },
      ) => [short, long]),
      // The reference leaves the permissions out.
      ...Array.from(
        help.matchAll(/^ {2}(?:-(\w), |\s*)--([\w-]+)/gm),
        ([, short, long]) => [short, long],
      ),
    ].filter(([, long]) => long);
    ok(spellings.length > 30);
    for (const [short, long] of spellings) {
      const flag = flagOf(command, `--${long}`), where = `${command} --${long}`;
      ok(flag, where);
      if (short) equal(flagOf(command, `-${short}`), flag, where);
      const shown = new RegExp(`^ +(?:-\\w, )?--${long}( <| \\[|\\[=|  )`, "m")
        .exec(help)?.[1];
      if (shown) equal(!!flag.value, shown === " <" || shown === " [", where);
    }
  }
});

Deno.test("each command has its own help", async () => {
  for (
    const [command, flag, other] of [["init", "--default", "--json"], [
      "test",
      "--both",
      "--output",
    ], ["verify", "--also", "--tags"]]
  ) {
    const { out } = await succeeds(falsework([command, "--help"]));
    deepEqual([flag, other].map((name) => out.includes(name)), [true, false]);
  }
  const { out } = await succeeds(falsework(["help"]));
  for (const command in COMMANDS) match(out, new RegExp(`^  ${command} `, "m"));
});

Deno.test("a command line is read as Deno reads it", async (t) => {
  using p = project({
    "main.ts":
      `console.log(["read", "env", "net"].map((name) => Deno.permissions.querySync({ name }).state), Deno.args);`,
    "a_test.ts":
      `Deno.test("--x", () => console.log("chosen", Deno.args)); Deno.test("y", () => console.log("other"));`,
  });
  const rows = [
    ["run", "--lock", "-A", "main.ts"],
    ["run", "-RE", "-cdeno.json", "main.ts", "--", "-A", "--tags"],
    ["run", "-qR=.", "-Linfo", "main.ts", "x"],
    ["test", "--no-check", "--filter=--x", "--", "--debug"],
    ["test", "--no-check", "--filter", "--x", "a_test.ts"],
  ];
  // A time may be in any unit: (877µs), (12ms), (1m2s).
  const printed = ({ code, out }) => [code, out.replace(/\(\d[^()]*s\)/g, "")];
  for (const args of rows) {
    deepEqual(
      printed(await p.falsework(...args)),
      printed(await p.deno(...args)),
      args.join(" "),
    );
  }
  equal(readdirSync(p.dir).includes("-A"), false);
  await withCompile.step(t, "and so is that of compile", async () => {
    for (const flags of [["-Ao", "one"], ["-A", "-otwo"]]) {
      const [name] = (await succeeds(
        p.falsework("compile", "--no-check", ...flags, "main.ts"),
      )).out.match(/one|two/);
      match(p.read(name), /"allow_(all":true|read":\[\])/);
    }
  });
});
