// Three editions from one source:
//
//   deno run -A cli.ts run examples/editions/main.ts
//   deno run -A cli.ts run --tags pro examples/editions/main.ts
//   deno run -A cli.ts run --tags pro,enterprise examples/editions/main.ts

import { hasTag } from "@falsework/assert/tags";
import { features } from "./features.ts";
import { plan } from "./plan.ts";
import "./reports.ts";
import "./single_sign_on.ts";

console.log(`${plan.name}, ${plan.seats} seats: ${features.join(", ")}`);
if (!hasTag("pro")) console.log("Upgrade for reports.");
