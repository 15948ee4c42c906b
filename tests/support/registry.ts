import { createHash } from "node:crypto";
import { parseTarGzip } from "npm:nanotar@^0.2.0";

/** As much of JSR as `deno publish` and a consumer need, on loopback. */
export function startRegistry() {
  const served = new Map();
  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async (request) => {
      const path = decodeURIComponent(new URL(request.url).pathname);
      const [, scope, name, version] =
        /^\/api\/scopes\/([^/]+)\/packages\/([^/]+)(?:\/versions\/(.+))?$/.exec(
          path,
        ) ?? [];
      if (scope && !version) return Response.json({});
      if (request.method !== "POST") {
        const body = served.get(path);
        if (!body) {
          return Response.json({ code: "notFound", message: path }, {
            status: 404,
          });
        }
        return body instanceof Uint8Array
          ? new Response(body)
          : Response.json(body);
      }
      const base = `/@${scope}/${name}`;
      const manifest = {};
      for (const { name, data } of await parseTarGzip(await request.bytes())) {
        const file = name.replace(/^\.?\/?/, "/");
        served.set(`${base}/${version}${file}`, data);
        manifest[file] = {
          size: data.length,
          checksum: `sha256-${createHash("sha256").update(data).digest("hex")}`,
        };
      }
      const { exports } = JSON.parse(
        new TextDecoder().decode(served.get(`${base}/${version}/deno.json`)),
      );
      served.set(`${base}/${version}_meta.json`, {
        manifest,
        exports: typeof exports === "string" ? { ".": exports } : exports,
      });
      served.set(`${base}/meta.json`, {
        versions: {
          ...served.get(`${base}/meta.json`)?.versions,
          [version]: {},
        },
      });
      return Response.json({ id: "1", status: "success", error: null });
    },
  );
  return {
    url: `http://127.0.0.1:${server.addr.port}/`,
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}
