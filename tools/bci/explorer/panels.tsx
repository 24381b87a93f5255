import type { VNode } from "preact";
import { read, type State } from "../../../model/bci/index.ts";
import { fromHex } from "../../../spec/bytes.ts";
import { change, Log, Panel, Stack, Text, Values } from "../../explorer/browser/stepper/parts.tsx";
import { clipped } from "../../explorer/browser/words.ts";
import { cellText, formatExchange, hex } from "../describe.ts";
import { dataStack, exchangeIn, returnStack } from "./compared.ts";
import type { BciMoment } from "./moment.ts";

const REGISTERS = ["t", "n", "r", "a", "b", "x", "y", "carry", "prefix", "error"] as const;
const HEX_SHOWN = 96;

const registersOf = ({ cpu }: State): Map<string, string> =>
  new Map([
    ["PC", `0x${hex(cpu.pc)}`],
    ...REGISTERS.map((name): [string, string] => [name.length === 1 ? name.toUpperCase() : name, cellText(cpu[name])]),
  ]);

function reply(state: State, index: number): VNode {
  const exchanged = exchangeIn(state, index);
  const text = exchanged.text === "" ? "" : `, text ${JSON.stringify(clipped(exchanged.text, 1000))}`;
  return (
    <>
      {clipped(formatExchange(exchanged).at(-1) ?? "", 1000) + text}
      <small>{clipped(exchanged.response, HEX_SHOWN).replace(/\w\w(?=\w)/gu, "$& ")}</small>
    </>
  );
}

export function panels({ state: before }: BciMoment, { state: after, written }: BciMoment): VNode {
  const { cpu, running, responses, commands } = after;
  const places = written.toSorted((a, b) => a.area.localeCompare(b.area) || a.index - b.index);
  const memoryOf = ({ memories }: State): Map<string, string> =>
    new Map(places.map(({ area, index }) => [`${area} 0x${hex(index)}`, cellText(read(memories[area], index))]));
  return (
    <>
      <Panel title="Registers" detail={`${running ? "runs between commands · " : ""}cycle ${cpu.cycles}`}>
        <Values {...change(before, after, registersOf)} />
      </Panel>
      <Panel title="Data stack" detail={`top on the right · depth ${cpu.data.depth}`}>
        <Stack {...change(before, after, (s) => dataStack(s.cpu).map(cellText))} />
      </Panel>
      <Panel title="Return stack" detail={`depth ${cpu.returns.depth}`}>
        <Stack {...change(before, after, (s) => returnStack(s.cpu).map(cellText))} />
      </Panel>
      <Panel title="Memory" detail="the latest changes">
        <Values {...change(before, after, memoryOf)} />
      </Panel>
      <Panel title="Emitted text" detail="for the next reply">
        <Text {...change(before, after, ({ text }) => new TextDecoder().decode(fromHex(text)))} />
      </Panel>
      <Panel title="Replies" detail={`${responses.length} of ${commands.length}`}>
        <Log {...change(before, after, (s) => [...s.responses.keys()])} format={(index) => reply(after, index)} />
      </Panel>
    </>
  );
}
