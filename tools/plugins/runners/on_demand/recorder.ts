// Loading this module starts the thread's recorder, if there is an audit.

import { startRecording } from "../../../audit/recorder.ts";
import { requestedAudit } from "../audit_request.ts";

const audit = requestedAudit();
if (audit && !("__falseworkAudit" in globalThis)) {
  startRecording(audit.folder, (line) => console.warn(`falsework: ${line}`));
}
