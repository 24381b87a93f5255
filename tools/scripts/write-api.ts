import { writeFileSync } from "node:fs";
import { packagePath } from "../../conformance/package-files.ts";
import { API_LISTING, publicApi } from "./public-api.ts";

writeFileSync(packagePath(API_LISTING), publicApi());
