// Deno takes a while to read a program, so it can be started before the table is
// made. With no permission, an import is the one way to read, and each works only
// once. So there is a row of flags, all set when the table is there, to look at in turn.

/** The milliseconds to wait after each look. */
export const PAUSES: number[] = [
  ...Array(20).fill(12),
  30,
  60,
  120,
  250,
  500,
  1000,
];

type Read = () => Promise<{ default: string }>;

/** The table. If the flags run out, the process only waits to be replaced. */
export async function awaitTable(
  table: Read,
  flags: Read[],
  pauses: number[],
): Promise<string> {
  const parent = Deno.ppid,
    sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
  for (const [i, flag] of flags.entries()) {
    if ((await flag()).default) return (await table()).default;
    await sleep(pauses[i] ?? 0);
  }
  while (Deno.ppid === parent) await sleep(1000);
  Deno.exit(1);
}
