import { mkdirSync } from "node:fs";
import { dirname, join, parse } from "node:path";
import { Flag } from "effect/cli";
import { vise } from "../../conformance/vise/machine.ts";
import type { AssembleOptions } from "../../impl/vise/asm/assembler.ts";
import { decodeNode, disassemble } from "../../impl/vise/disassembler.ts";
import { toHex } from "../../spec/bytes.ts";
import { InputError, readingAt, UsageError } from "../../spec/errors.ts";
import { type AnyCommand, command, EXIT, type Exit } from "../cli/command.ts";
import { deliver, readBytes, usingFile, writeWhole } from "../cli/files.ts";
import { fileArgument, optional, text, toggle } from "../cli/flags.ts";
import { note } from "../cli/output.ts";
import { isRequestFile, readRequestFile } from "../cli/request-file.ts";
import {
  inFolder,
  isFolder,
  loadApp,
  loadFlags,
  outputSizeFlag,
  readFolder,
  readingFolder,
  type SourceArgs,
  sourceFlags,
  switchesOf,
} from "./load.ts";

const outFlag = (description: string): Flag.Flag<string | undefined> =>
  optional(text("out", "PATH", description).pipe(Flag.withAlias("o")));

/** One node. Its folder supplies the flag file. */
async function loadNode(
  file: string,
  bytes: Uint8Array,
  isSource: boolean,
  args: SourceArgs,
): Promise<{ readonly code: Uint8Array; readonly options: AssembleOptions }> {
  const { flagsIn } = await import("../../impl/vise/app/read-app.ts");
  const { detectDialect, readNode } = await import("../../impl/vise/app/nodes.ts");
  const folder = dirname(file);
  const beside = file === "-" || args.flags ? new Map() : readFolder(folder, (name) => name.endsWith(".csv"));
  const flags = loadFlags(args.flags) ?? readingFolder(folder, () => flagsIn(beside));
  const node = { file, bytes, isSource };
  const otherwise = beside.has("pp.csv") || parse(args.flags ?? "").base === "pp.csv" ? "go-vise-0.3" : "manual";
  const dialect = args.dialect ?? detectDialect(new Map([[parse(file).name, node]]), flags, otherwise);
  note(`dialect: ${dialect}`);
  const options = { dialect, flags, switches: switchesOf(args) };
  const { code, warnings } = readNode(node, options);
  for (const { message } of warnings) note(`warning: ${message}`);
  return { code, options };
}

function writeAll(folder: string, files: readonly (readonly [string, string | Uint8Array])[]): void {
  usingFile(folder, () => mkdirSync(folder, { recursive: true }));
  for (const [name, content] of files) writeWhole(join(folder, name), content);
  note(`wrote ${files.length} ${files.length === 1 ? "node" : "nodes"} to ${folder}`);
}

export const asm: AnyCommand = command({
  name: "vise",
  summary: "Assemble one node, or every node of an app",
  examples: [
    "vmspec asm vise examples/vise/growers/account.vis --hex",
    "vmspec asm vise examples/vise/growers --out build",
  ],
  config: {
    file: fileArgument("A .vis file, or an app's folder"),
    ...sourceFlags,
    outputSize: outputSizeFlag,
    hex: toggle("hex", "Write one node as hex, as a terminal always gets it"),
    out: outFlag("For a node, the file (default: standard output); for an app, the folder (default: its own)"),
  },
  async run(args) {
    if (!isFolder(args.file)) {
      const { code } = await loadNode(args.file, readBytes(args.file), true, args);
      const asHex = args.hex || ((args.out ?? "-") === "-" && process.stdout.isTTY);
      await deliver(args.out, asHex ? `${toHex(code)}\n` : code);
      return EXIT.ok;
    }
    if (args.hex) throw new UsageError("--hex is for one node, not for a folder");
    const { app, nodes, orphans } = await loadApp(args.file, args);
    for (const orphan of orphans.slice(0, -1)) note(`vmspec: ${inFolder(args.file, orphan).message}`);
    if (orphans.length > 0) throw inFolder(args.file, orphans.at(-1) as InputError);
    const assembled = [...app.nodes].filter(([name]) => nodes.get(name)?.file.endsWith(".vis"));
    if (assembled.length === 0) throw new InputError("there is no .vis file here", { file: args.file });
    writeAll(
      args.out ?? args.file,
      assembled.map(([name, code]) => [`${name}.bin`, code]),
    );
    return EXIT.ok;
  },
});

/** Says where each node is damaged. */
function verdictOn(nodes: readonly (readonly [file: string, code: Uint8Array])[], options: AssembleOptions): Exit {
  let exit: Exit = EXIT.ok;
  for (const [file, code] of nodes) {
    const { damage, offsets } = decodeNode(code, options);
    if (damage === undefined) continue;
    note(`vmspec: ${file}: byte ${offsets.at(-1)}: ${damage.reason}`);
    exit = EXIT.usage;
  }
  return exit;
}

export const disasm: AnyCommand = command({
  name: "vise",
  summary: "Show one node, every node of an app, or a protocol request as assembly",
  examples: ["vmspec disasm vise examples/vise/growers", "vmspec disasm vise root.bin --dialect go-vise-0.3"],
  config: {
    file: fileArgument("A .bin file, an app's folder, or a protocol request"),
    ...sourceFlags,
    out: outFlag("For a node, the file; for an app, a folder for its .vis files (default: standard output)"),
  },
  async run(args) {
    if (isFolder(args.file)) {
      const { app, nodes } = await loadApp(args.file, { ...args, prefersBytecode: true });
      const options = { dialect: app.dialect, flags: app.flags, switches: switchesOf(args) };
      const listings = [...app.nodes].map(([name, code]) => [`${name}.vis`, disassemble(code, options)] as const);
      if (args.out !== undefined && args.out !== "-") writeAll(args.out, listings);
      else await deliver(undefined, listings.map(([name, listing]) => `# ${name}\n${listing}`).join("\n"));
      return verdictOn(
        [...app.nodes].map(([name, code]) => [join(args.file, nodes.get(name)?.file ?? name), code]),
        options,
      );
    }
    const bytes = readBytes(args.file);
    if (isRequestFile(args.file, bytes)) {
      const { subject, dialect } = readingAt(args, () => readRequestFile(vise, bytes, args.dialect));
      note(`dialect: ${dialect.name}`);
      await deliver(args.out, vise.show(subject, dialect));
      return EXIT.ok;
    }
    const { code, options } = await loadNode(args.file, bytes, args.file.endsWith(".vis"), args);
    await deliver(args.out, disassemble(code, options));
    return verdictOn([[args.file, code]], options);
  },
});
