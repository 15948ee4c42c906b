// @build pro
import { features } from "./features.ts";

features.push("reports");
