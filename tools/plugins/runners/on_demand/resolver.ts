// What only an import that Node cannot resolve needs.

export { diskResolver } from "../../../analysis/disk.ts";
