// The program takes over this process, so its signals, streams and exit status are Deno's own.

const C_LIBRARIES: Partial<Record<typeof Deno.build.os, string>> = {
  linux: "libc.so.6",
  darwin: "/usr/lib/libSystem.B.dylib",
};

/**
 * Replaces this process with Deno. It returns only where that cannot be done:
 * on Windows, or without `--allow-ffi`, for which it does not ask.
 *
 * No signal may have a listener yet, or the program would not inherit that the
 * signal is ignored, as under `nohup`.
 */
export function execDeno(args: string[]): void {
  const path = C_LIBRARIES[Deno.build.os];
  const { state, partial } = Deno.permissions.querySync({ name: "ffi" });
  if (!path || state !== "granted" || partial) return;

  // One buffer holds all the strings, so that passing it keeps them all from being collected.
  const words = [Deno.execPath(), ...args];
  const strings = new TextEncoder().encode(`${words.join("\0")}\0`);
  const base = Deno.UnsafePointer.value(Deno.UnsafePointer.of(strings));
  const argv = new BigUint64Array(words.length + 1);
  for (let i = 0, at = 0; i < words.length; i++) {
    argv[i] = base + BigInt(at);
    at = strings.indexOf(0, at) + 1;
  }
  try {
    // Deno has no `process.execve`.
    const { symbols } = Deno.dlopen(path, {
      execv: { parameters: ["buffer", "buffer"], result: "i32" },
    });
    symbols.execv(strings, argv);
  } catch { /* The C library has another name here. */ }
}
