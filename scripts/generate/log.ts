import { LEVELS } from "../../src/log/level.ts";
import { emptyBody, withBody } from "./checks.ts";
import { declarationsOf } from "./declarations.ts";

const CHANNEL = `/**
 * The log functions for one topic. They are on when the build lists its name.
 *
 * @example
 * \`\`\`ts
 * import * as log from "@falsework/assert/log";
 *
 * log.channel("io").debug("read %d bytes", 512);
 * \`\`\`
 */
export function channel(name: string): Channel`;

/** One module for each log level, and one for none. */
export function logFiles(): Record<string, string> {
  const functions = ["verbose", "on"].flatMap((name) =>
    declarationsOf(`src/log/${name}.ts`).functions
  );
  const info = LEVELS.indexOf("info");
  const files: Record<string, string> = {
    "src/log/levels/off.ts": `

      import type { Channel, LogOptions } from "../types.ts";

      ${functions.map((f) => withBody(f, emptyBody(f.name))).join("\n")}
      function nothing(): void {}

      const silent: Channel = { ${LEVELS.map((level) => `${level}: nothing`)} };

      ${CHANNEL};
      export function channel(_name: string): Channel ${
      emptyBody("channel", "return silent;")
    }`,
  };
  LEVELS.forEach((level, rank) => {
    files[`src/log/levels/${level}.ts`] = `
      import { openChannel } from "../verbose.ts";
      import type * as off from "./off.ts";

      export { configure, ${
      LEVELS.slice(Math.max(rank, info))
    } } from "../on.ts";
      ${
      rank < info
        ? `export { ${LEVELS.slice(rank, info)} } from "../verbose.ts";`
        : ""
    }
      ${rank ? `export { ${LEVELS.slice(0, rank)} } from "./off.ts";` : ""}

      /** The log functions for one topic. They are on when the build lists its name. */
      export const channel: typeof off.channel = (name) => openChannel(name, "${level}");`;
  });
  return files;
}
