// Settings from the environment. These checks stay on in every build.
//
//   API_TOKEN=abc PORT=8080 deno run --allow-env examples/settings.ts

import { must, mustNotBeEmpty } from "@falsework/assert/always";
import { rule } from "@falsework/assert/rule";

const port = rule.number().isInteger().isInRange(1, 65535);

const settings = {
  token: mustNotBeEmpty(Deno.env.get("API_TOKEN"), {
    message: "API_TOKEN is not set",
    secret: true,
  }),
  port: port.must(
    Number(Deno.env.get("PORT") ?? 8000),
    "PORT must be 1 to 65535",
  ),
  api: must(
    URL.parse(Deno.env.get("API_URL") ?? "http://localhost/"),
    "API_URL is not a URL",
  ),
};

console.log(`port ${settings.port}, API at ${settings.api.host}`);
