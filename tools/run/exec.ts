// The program takes over this process, so its signals, streams and exit status
// are Deno's own. Deno has no `process.execve`, so this calls the C library.

const C_LIBRARIES: Partial<Record<typeof Deno.build.os, string>> = {
  linux: "libc.so.6",
  darwin: "/usr/lib/libSystem.B.dylib",
};
const FUNCTIONS = {
  execv: { parameters: ["buffer", "buffer"], result: "i32" },
  sigaction: { parameters: ["i32", "buffer", "buffer"], result: "i32" },
} as const;
/** SIGHUP, SIGINT and SIGTERM, for which Deno may set handlers of its own while the tool works. */
const CAUGHT_SIGNALS = [1, 2, 15];
/** More than a `struct sigaction` takes on either system. */
const ACTION_BYTES = 256;

function cLibrary(): Deno.DynamicLibrary<typeof FUNCTIONS> | undefined {
  const path = C_LIBRARIES[Deno.build.os];
  const { state, partial } = Deno.permissions.querySync({ name: "ffi" });
  if (!path || state !== "granted" || partial) return undefined;
  try {
    return Deno.dlopen(path, FUNCTIONS);
  } catch {
    return undefined;
  }
}

/** The arguments of `execv`: a buffer of NUL-terminated strings, and the `argv` array of pointers into it. */
function cStrings(
  words: string[],
): [Uint8Array<ArrayBuffer>, BigUint64Array<ArrayBuffer>] {
  const strings = new TextEncoder().encode(`${words.join("\0")}\0`);
  const base = Deno.UnsafePointer.value(Deno.UnsafePointer.of(strings));
  const pointers = new BigUint64Array(words.length + 1);
  for (let i = 0, at = 0; i < words.length; i++) {
    pointers[i] = base + BigInt(at);
    at = strings.indexOf(0, at) + 1;
  }
  return [strings, pointers];
}

/**
 * A function that replaces this process with Deno, and returns only if that fails.
 * There is none on Windows, or without `--allow-ffi`, for which this does not ask.
 *
 * Call this early. It notes which signals are ignored, as under `nohup`, so that
 * the program inherits that.
 */
export function denoExec(): ((args: string[]) => void) | undefined {
  const c = cLibrary()?.symbols;
  if (!c) return undefined;
  const actions = CAUGHT_SIGNALS.map((signal) => {
    const action = new Uint8Array(ACTION_BYTES);
    c.sigaction(signal, null, action);
    return [signal, action] as const;
  });
  return (args) => {
    for (const [signal, action] of actions) c.sigaction(signal, action, null);
    c.execv(...cStrings([Deno.execPath(), ...args]));
  };
}
