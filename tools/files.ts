/** Replaces a file in one step, so that nothing can leave it half-written. */
export function writeWhole(path: string, text: string): void {
  let mode: number | undefined;
  try {
    path = Deno.realPathSync(path);
    mode = Deno.statSync(path).mode ?? undefined;
  } catch { /* A new file. */ }
  const draft = `${path}.${Deno.pid}.tmp`;
  Deno.writeTextFileSync(draft, text, { mode });
  try {
    Deno.renameSync(draft, path);
  } catch (error) {
    Deno.removeSync(draft);
    throw error;
  }
}

/** The text of a file by its byte-order mark, as Deno reads sources; nothing if it is absent. */
export function readText(path: string): string | undefined {
  try {
    const bytes = Deno.readFileSync(path);
    const encoding = bytes[0] === 0xff
      ? "utf-16le"
      : bytes[0] === 0xfe
      ? "utf-16be"
      : "utf-8";
    return new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}
