// @build pro && enterprise
import { features } from "./features.ts";

features.push("single sign-on");
