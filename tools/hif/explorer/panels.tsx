import type { VNode } from "preact";
import { formatResult } from "../../../impl/hif/disassembler.ts";
import { decodeResults } from "../../../impl/hif/results.ts";
import type { State } from "../../../model/hif/index.ts";
import { change, Log, Panel, Stack, Values } from "../../explorer/browser/stepper/parts.tsx";

const labelsOf = ({ labels }: State): Map<string, string> =>
  new Map(Object.entries(labels).map(([label, offset]) => [`label ${label}`, `offset ${offset}`]));

export function panels(before: State, after: State): VNode {
  const { stack, labels, returns, limits } = after;
  return (
    <>
      <Panel title="Stack" detail={`top on the right · ${stack.length} of ${limits.stack}`}>
        <Stack {...change(before, after, (s) => s.stack.map((value) => String(value ?? "None")))} />
      </Panel>
      <Panel title="Labels" detail={`${Object.keys(labels).length} of ${limits.labels} bound`}>
        <Values {...change(before, after, labelsOf)} />
      </Panel>
      <Panel title="Return stack" detail={`${returns.length} of ${limits.rstack} bytes`}>
        <Log {...change(before, after, (s) => decodeResults(Uint8Array.from(s.returns)))} format={formatResult} />
      </Panel>
    </>
  );
}
