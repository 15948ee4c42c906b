import { createHash } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

/**
 * The file in a vendor folder that Deno runs for a URL. `deno info` names the
 * global cache instead, or nothing, though only this copy has the user's patches.
 */
export function vendoredFile(vendor: string, url: string): string | undefined {
  const { protocol, host, pathname, search } = new URL(url);
  const site = (protocol === "http:" ? "http_" : "") + host.replace(":", "_");
  let path = vendor;
  for (const part of [site, ...(pathname.slice(1) + search).split("/")]) {
    if (!existsSync(path)) return undefined;
    // Deno stores a part that some file system would refuse under a name with `#` and its hash.
    const hash = createHash("sha256").update(part).digest("hex").slice(0, 5);
    const isHashed = (name: string) => name[0] === "#" && name.includes(hash);
    path = join(path, readdirSync(path).find(isHashed) ?? part);
  }
  return existsSync(path) ? path : undefined;
}
