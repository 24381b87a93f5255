import { Flag } from "effect/cli";
import { LineSplitter } from "../../conformance/lines.ts";
import { answerLine, SIDES, type Side } from "../../conformance/own-adapter.ts";
import { MAX_LINE_SIZE, type Reply } from "../../conformance/protocol.ts";
import { type AnyCommand, command, EXIT } from "../cli/command.ts";
import { choice } from "../cli/flags.ts";
import { print } from "../cli/output.ts";

const TOO_LONG: Reply = { id: null, error: `the line is longer than the limit of ${MAX_LINE_SIZE / 2 ** 20} MiB` };

async function serve(line: string | undefined, side: Side): Promise<void> {
  if (line !== "") await print(JSON.stringify(line === undefined ? TOO_LONG : await answerLine(line, side)));
}

export const adapter: AnyCommand = command({
  name: "adapter",
  summary: "Serve the adapter protocol on standard input and output, for every machine and dialect",
  examples: ["vmspec conform -- vmspec adapter --engine model"],
  config: { side: choice("engine", SIDES, "What answers the requests").pipe(Flag.withDefault("impl")) },
  async run({ side }) {
    const splitter = new LineSplitter();
    for await (const chunk of process.stdin) for (const line of splitter.push(chunk)) await serve(line, side);
    await serve(splitter.end(), side);
    return EXIT.ok;
  },
});
