import type { VNode } from "preact";
import type { SessionCase } from "../../../conformance/vise/case.ts";
import type { State } from "../../../model/vise/index.ts";
import { change, Log, Panel, Stack, Values } from "../../explorer/browser/stepper/parts.tsx";
import { factsOf, flagName } from "../describe.ts";
import { takesMoreInput, type ViseMoment } from "./moment.ts";
import { Phone } from "./phone.tsx";

const flagsOf = ({ app, session }: State): Map<string, string> =>
  new Map(session.flags.map((flag) => [String(flag), flagName(app, flag)]));

const otherFacts = (state: State): Map<string, string> =>
  new Map([...factsOf(state)].filter(([name]) => !["path", "page", "language"].includes(name)));

export function panels(
  before: ViseMoment,
  after: ViseMoment,
  subject: SessionCase,
  reply: (input: string) => void,
): VNode {
  const { turns, state } = after;
  const { page, language } = state.session;
  const last = turns.at(-1);
  const turn = turns.length + (after.betweenTurns ? 0 : 1);
  return (
    <>
      <Panel title="Screen" detail={`turn ${turn} of ${subject.inputs.length}`}>
        <Phone
          shown={last}
          fresh={turns.length > before.turns.length}
          budget={state.config.outputSize}
          reply={last && takesMoreInput(subject, last) ? reply : undefined}
        />
      </Panel>
      <Panel title="Path" detail={`page ${page}${language ? ` · ${language}` : ""}`}>
        <Stack {...change(before.state, state, ({ session }) => session.path)} />
      </Panel>
      <Panel title="Flags">
        <Values {...change(before.state, state, flagsOf)} />
      </Panel>
      <Panel title="Loaded values and the next screen">
        <Values {...change(before.state, state, otherFacts)} />
      </Panel>
      <Panel title="Calls">
        <Log
          before={before.calls}
          after={after.calls}
          format={({ symbol, input }) => `${symbol}(${JSON.stringify(input)})`}
        />
      </Panel>
    </>
  );
}
