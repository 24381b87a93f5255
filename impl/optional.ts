import { UsageError } from "../spec/errors.ts";

/** Loads an optional peer dependency, which only those who use `purpose` have to install. */
export async function loadOptional<Module>(
  name: string,
  purpose: string,
  load: () => Promise<Module>,
): Promise<Module> {
  try {
    return await load();
  } catch (error) {
    if (!(error instanceof Error && "code" in error && error.code === "ERR_MODULE_NOT_FOUND")) throw error;
    throw new UsageError(`${purpose} needs the package ${name}; install it beside vmspec with "npm install ${name}"`);
  }
}
