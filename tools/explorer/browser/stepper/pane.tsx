/** One dialect's run, at the current step. */
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { differences } from "../../../../conformance/compare.ts";
import type { Vector } from "../../../../conformance/protocol.ts";
import type { Volume } from "../library.ts";
import { Markdown } from "../reader/markdown.tsx";
import { ruleLink } from "../routes.ts";
import { Scroller } from "../scroller.tsx";
import type { Amend, Listing, Session } from "../view.ts";
import { capitalised, clipped, figure } from "../words.ts";
import type { Drive } from "./controls.tsx";
import type { Side } from "./draft.ts";
import { Empty, Panel } from "./parts.tsx";
import type { Player, Position } from "./player.ts";
import type { Frame, Timeline } from "./timeline.ts";

const ROWS_EACH_SIDE = 100;
const HELP = "Nothing has run yet. The arrow keys step forward and back; with Shift they go to the end and the start.";

function Instructions({ rows, ran, next }: Listing): VNode {
  const box = useRef<HTMLDivElement>(null);
  const centre = Math.min(ran ?? next ?? 0, rows.length);
  const first = Math.max(0, centre - ROWS_EACH_SIDE);
  useLayoutEffect(() => {
    const row = box.current?.querySelector<HTMLElement>(".ran") ?? box.current?.querySelector<HTMLElement>(".next");
    if (row) box.current?.scrollTo(0, row.offsetTop - box.current.clientHeight / 2.5);
  }, [rows, ran, next]);
  if (rows.length === 0) return <Empty />;
  return (
    <Scroller label="Instructions" kind="listing" box={box}>
      {rows.slice(first, centre + ROWS_EACH_SIDE).map(({ at, text, label }, offset) => {
        const index = first + offset;
        return (
          <div key={index}>
            {label && <div class="label">{clipped(label, 80)}:</div>}
            <div
              class={`row${index === ran ? " ran" : ""}${index === next ? " next" : ""}`}
              aria-current={index === ran}
            >
              <span class="at">{at}</span> {clipped(text, 200)}
            </div>
          </div>
        );
      })}
    </Scroller>
  );
}

type RunProps = Position["runs"][number] & { readonly session: Session };

function Fired({ volume, session, frame, trace }: RunProps & { readonly volume: Volume }): VNode {
  const { step, before, after } = frame;
  const shown = step > 0 ? frame : trace[0];
  const instruction = <code>{clipped(shown ? session.row(shown.before, shown.after).instruction : "", 200)}</code>;
  const rule = step > 0 ? volume.rules.get(session.row(before, after).rule) : undefined;
  return (
    <div class="fired">
      <p class="what" role="status">
        <span class="aside">{step > 0 ? `Step ${figure(step)}` : "Next"}</span> {instruction}{" "}
        {rule && (
          <a class="rule-id" href={ruleLink(rule.id)}>
            {rule.id}
          </a>
        )}
      </p>
      <Scroller label="The rule" kind="why">
        {rule ? (
          <Markdown volume={volume} file={rule.page.file} text={rule.text} />
        ) : (
          <p>{step > 0 ? "No rule fires in this step." : HELP}</p>
        )}
      </Scroller>
    </div>
  );
}

const Trace = ({ session, frame, trace, visit }: RunProps & { readonly visit: (step: number) => void }): VNode => (
  <ol class="trace">
    {trace.map(({ step, before, after }: Frame, index) => {
      const { instruction, rule, state } = session.row(before, after);
      return (
        <li key={index} class={step > frame.step ? "ahead" : undefined}>
          <button
            type="button"
            title={clipped(state, 400)}
            aria-current={step === frame.step && "step"}
            onClick={() => visit(step)}
          >
            <span class="at">{step}</span> <span>{clipped(instruction, 80)}</span> <span>{rule}</span>
          </button>
        </li>
      );
    })}
  </ol>
);

function Expectation({ timeline, expected }: { readonly timeline: Timeline; readonly expected: object }): VNode {
  const { session, frontier } = timeline;
  const met = useMemo(
    () => differences(expected, session.observed(frontier.after, frontier.step)).length === 0,
    [frontier, expected],
  );
  return (
    <details class="expectation">
      <summary>The run {met ? "gives" : "does not give"} what the vector expects</summary>
      <samp class="text">{clipped(JSON.stringify(expected, null, 1).replace(/\n */gu, " "), 4000)}</samp>
    </details>
  );
}

function Ending({ timeline, reached }: { readonly timeline: Timeline; readonly reached: boolean }): VNode {
  const { session, frontier, problem, ended } = timeline;
  if (!ended) return <p class="verdict open">No end so far</p>;
  const { tone, text } =
    problem === undefined
      ? session.verdict(frontier.after, frontier.step)
      : { tone: "bad", text: `cannot go on after step ${frontier.step}: ${problem}` };
  return <p class={`verdict ${tone}${reached ? " reached" : ""}`}>{capitalised(clipped(text, 400))}</p>;
}

type Props = {
  readonly volume: Volume;
  readonly side: Side;
  readonly player: Player;
  readonly vector: Vector | undefined;
  readonly drive: Drive;
  readonly amend: Amend;
};

function Run({ volume, side, player, vector, drive, amend, session }: Props & { readonly session: Session }): VNode {
  const index = player.timelines.findIndex((timeline) => timeline.session === session);
  const timeline = player.timelines[index] as Timeline;
  const run = { ...(player.position.runs[index] as Position["runs"][number]), session };
  const { step, before, after } = run.frame;
  const expected = vector?.dialect === side.dialect && timeline.ended && !timeline.problem ? vector.expect : undefined;
  const listing = useMemo(() => session.listing(before, after), [run.frame]);
  return (
    <>
      <div class="pane-head">
        <h2>{side.dialect}</h2>
        <Ending timeline={timeline} reached={step === timeline.frontier.step} />
        {expected && <Expectation timeline={timeline} expected={expected} />}
        {session.notes.map((note) => (
          <p key={note} class="note">
            {note}
          </p>
        ))}
      </div>
      <Fired volume={volume} {...run} />
      <div class="pane-body">
        <div class="state">{session.panels(before, after, amend)}</div>
        <div class="code-side">
          <Panel title="Instructions" detail="▸ is next">
            <Instructions {...listing} />
          </Panel>
          <Panel title="Trace">
            <Trace {...run} visit={(to) => drive(() => player.goTo(to))} />
          </Panel>
        </div>
      </div>
    </>
  );
}

export function Pane(props: Props): VNode {
  const { side } = props;
  return (
    <section class="pane" aria-label={`The run in ${side.dialect}`}>
      {"session" in side ? (
        <Run {...props} session={side.session} />
      ) : (
        <div class="pane-head">
          <h2>{side.dialect}</h2>
          <p class="problem" role="alert">
            {clipped(side.problem, 600)}
          </p>
        </div>
      )}
    </section>
  );
}
