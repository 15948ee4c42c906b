import process from "node:process";

/** What `falsework audit` asks for, if it runs this process. */
export function requestedAudit():
  | { folder: string; also: string[] }
  | undefined {
  const text = process.env["FALSEWORK_AUDIT"];
  return text ? JSON.parse(text) : undefined;
}
