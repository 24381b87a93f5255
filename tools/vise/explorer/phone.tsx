import "./phone.css";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Ending } from "../../../spec/vise/outcome.ts";
import { byteLength } from "../../../spec/vise/text.ts";
import { Scroller } from "../../explorer/browser/scroller.tsx";
import { clipped, counted } from "../../explorer/browser/words.ts";

const MAX_SHOWN = 4000;

type Props = {
  /** How the latest turn ended, and whether it did so in this step. */
  readonly shown: Ending | undefined;
  readonly fresh: boolean;
  /** The most bytes on a screen, or 0. */
  readonly budget: number;
  /** Answers this screen, in place of any later inputs. */
  readonly reply: ((input: string) => void) | undefined;
};

export function Phone({ shown, fresh, budget, reply }: Props): VNode {
  const [input, setInput] = useState("");
  const output = shown?.kind === "screen" ? shown.output : undefined;
  const used = byteLength(output ?? "");
  const send = (event: Event): void => {
    event.preventDefault();
    reply?.(input);
    setInput("");
  };
  return (
    <div class="phone">
      <Scroller label="The phone’s screen" kind={fresh ? "display lit" : "display"}>
        {output === undefined ? (
          <i>{shown?.kind === "fault" ? `No screen: ${shown.error}` : "No screen yet"}</i>
        ) : (
          <samp>{clipped(output, MAX_SHOWN)}</samp>
        )}
      </Scroller>
      <div class="budget">
        {budget > 0 && <meter aria-label="Bytes used" max={budget} value={used} />}
        <span>
          {budget > 0
            ? `${used} of ${budget} bytes${used > budget ? ": too many" : ""}`
            : `${counted(used, "byte")}, no limit`}
        </span>
      </div>
      <form onSubmit={send}>
        <input
          aria-label="Reply"
          placeholder={reply || !shown ? "Reply" : "The session is over"}
          readOnly={!reply}
          value={input}
          onInput={({ currentTarget }) => setInput(currentTarget.value)}
        />
        <button type="submit" disabled={!reply}>
          Send
        </button>
      </form>
    </div>
  );
}
