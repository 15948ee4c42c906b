// Every Node child of an audited process loads this. A child with the `falsework-release` condition stays a release.

import process from "node:process";

const { FALSEWORK_BUILD, NODE_OPTIONS } = process.env;
const flags = [NODE_OPTIONS, ...process.execArgv].join();
if (FALSEWORK_BUILD === "debug" && !flags.includes("falsework-release")) {
  await import("../register.ts");
}
