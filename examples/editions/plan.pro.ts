import { plan as free } from "./plan.ts";

export const plan = { name: "Pro", seats: free.seats * 10 };
