import { Buffer } from "node:buffer";
import { pathToFileURL } from "node:url";

/** Starts `deno lsp` in a folder, and speaks to it as an editor does. */
export async function languageServer(dir, env = {}) {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["lsp"],
    cwd: dir,
    env: { ...env, DENO_NO_UPDATE_CHECK: "1" },
    stdin: "piped",
    stdout: "piped",
    stderr: "null",
  }).spawn();
  const writer = child.stdin.getWriter(), waiting = new Map();
  const isReady = Promise.withResolvers();
  let lastId = 0;

  function send(message) {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    const head = `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n`;
    return writer.write(Buffer.from(head + body));
  }
  function ask(method, params) {
    const { promise, resolve } = Promise.withResolvers();
    waiting.set(++lastId, resolve);
    return send({ id: lastId, method, params }).then(() => promise);
  }
  const reading = (async () => {
    let bytes = Buffer.alloc(0), head;
    for await (const chunk of child.stdout) {
      bytes = Buffer.concat([bytes, chunk]);
      while (
        (head = /^Content-Length: (\d+)\r\n\r\n/.exec(
          bytes.toString("latin1", 0, 40),
        ))
      ) {
        const end = head[0].length + Number(head[1]);
        if (bytes.length < end) break;
        const { id, method, params, result } = JSON.parse(
          bytes.subarray(head[0].length, end),
        );
        bytes = bytes.subarray(end);
        if (method === "deno/didRefreshDenoConfigurationTree") {
          isReady.resolve();
        }
        if (!method) waiting.get(id)(result);
        else if (id !== undefined) {
          await send({
            id,
            result: params?.items?.map(({ section }) =>
              section === "deno" ? { enable: true } : {}
            ) ?? null,
          });
        }
      }
    }
  })();

  await ask("initialize", {
    processId: Deno.pid,
    workspaceFolders: [{ uri: pathToFileURL(dir).href, name: "app" }],
    initializationOptions: { enable: true },
    capabilities: {
      workspace: { configuration: true, workspaceFolders: true },
      textDocument: {
        diagnostic: {},
        codeAction: {
          codeActionLiteralSupport: {
            codeActionKind: { valueSet: ["quickfix"] },
          },
        },
      },
    },
  });
  await send({ method: "initialized", params: {} });
  await isReady.promise;
  return {
    /** Opens a file, and gives a function that asks about it. */
    async open(path, text) {
      const textDocument = { uri: pathToFileURL(path).href };
      await send({
        method: "textDocument/didOpen",
        params: {
          textDocument: {
            ...textDocument,
            languageId: "typescript",
            version: 1,
            text,
          },
        },
      });
      return (method, params = {}) =>
        ask(`textDocument/${method}`, { textDocument, ...params });
    },
    async [Symbol.asyncDispose]() {
      child.kill();
      await Promise.allSettled([child.status, reading, writer.close()]);
    },
  };
}
