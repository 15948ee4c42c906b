import { features } from "./features.ts";
import { plan } from "./plan.ts";
import "./reports.ts";
import "./single_sign_on.ts";

console.log(`${plan.name}, ${plan.seats} seats: ${features.join(", ")}`);
console.log("Upgrade for reports.");
