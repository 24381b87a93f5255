import type { VNode } from "preact";
import type { State } from "../../../model/grunt/index.ts";
import { Bytes, change, Log, Panel, Stack, Text } from "../../explorer/browser/stepper/parts.tsx";
import { formatEvent, formatValue } from "../describe.ts";

export function panels(before: State, after: State): VNode {
  const { stack, calls, input, cursor, message, limits, switches } = after;
  const room = (own: number, limit: number): string =>
    switches.sharedStack ? `${stack.length + calls.length} of ${limits.stack} shared slots` : `${own} of ${limit}`;
  return (
    <>
      <Panel title="Argument stack" detail={`top on the right · ${room(stack.length, limits.stack)}`}>
        <Stack {...change(before, after, (s) => s.stack.map(formatValue).reverse())} />
      </Panel>
      <Panel title="Control stack" detail={room(calls.length, limits.calls)}>
        <Stack {...change(before, after, (s) => s.calls.map(String).reverse())} />
      </Panel>
      <Panel title="Input" detail={`cursor at ${cursor} of ${input.length}`}>
        <Bytes label="Input bytes" bytes={input} before={before.cursor} after={cursor} />
      </Panel>
      <Panel title="Message" detail={`${message.length} of ${limits.message - 1} characters`}>
        <Text before={before.message} after={message} />
      </Panel>
      <Panel title="Events">
        <Log before={before.events} after={after.events} format={formatEvent} />
      </Panel>
    </>
  );
}
