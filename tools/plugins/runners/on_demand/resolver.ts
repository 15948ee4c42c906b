// Loaded only for an import that Node cannot resolve.

export { diskResolver } from "../../../analysis/disk.ts";
