// Every Node process below an audited one loads this. One that was started as a release stays so.

import process from "node:process";

const { FALSEWORK_BUILD, NODE_OPTIONS } = process.env;
const flags = [NODE_OPTIONS, ...process.execArgv].join();
if (FALSEWORK_BUILD === "debug" && !flags.includes("falsework-release")) {
  await import("../register.ts");
}
