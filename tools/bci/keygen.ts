import { existsSync, writeFileSync } from "node:fs";
import { newKeyFile } from "../../impl/bci/link/keys.ts";
import { InputError } from "../../spec/errors.ts";
import { type AnyCommand, command, EXIT } from "../cli/command.ts";
import { usingFile } from "../cli/files.ts";
import { fileArgument } from "../cli/flags.ts";
import { note } from "../cli/output.ts";

export const keygen: AnyCommand = command({
  name: "bci",
  summary: "Write fresh random keys for the link and for flash images, in a file that only you can read",
  examples: ["vmspec keygen bci board.keys"],
  config: { file: fileArgument("The new key file") },
  async run({ file }) {
    if (existsSync(file)) throw new InputError("this file exists, and keys are never overwritten", { file });
    usingFile(file, () => writeFileSync(file, newKeyFile(), { flag: "wx", mode: 0o600 }));
    note(`wrote ${file}; give it to both ends with --keys`);
    return EXIT.ok;
  },
});
