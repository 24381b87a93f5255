import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { useKeys } from "../keys.ts";
import { counted, figure, listed } from "../words.ts";
import { LAST_HORIZON, type Player } from "./player.ts";

export type Drive = (act: () => void) => void;

type Props = { readonly player: Player; readonly drive: Drive };

function CopyLink({ link }: { readonly link: () => string }): VNode {
  const [result, setResult] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setResult(undefined), 2500);
    return () => clearTimeout(timer);
  }, [result]);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(new URL(link(), location.href).href);
      setResult("Copied");
    } catch {
      setResult("Copy the address bar");
    }
  };
  return (
    <button type="button" class="copy" aria-live="polite" onClick={copy}>
      {result ?? "Copy link"}
    </button>
  );
}

function Horizon({ player, drive }: Props): VNode {
  const { surveying, length } = player;
  return (
    <div class="banner open">
      <span>
        {surveying ? "Running: " : "Still running after "}
        {counted(length, "step")}.{length >= LAST_HORIZON && " The explorer goes no further."}
      </span>
      {length < LAST_HORIZON && (
        <button type="button" onClick={() => drive(() => (surveying ? player.stop() : player.runFurther()))}>
          {surveying ? "Stop" : "Run further"}
        </button>
      )}
    </div>
  );
}

function Comparison({ player, drive }: Props): VNode {
  const { parting, ended, length } = player;
  if (parting === undefined) {
    return (
      <div class="banner good">
        With the program assembled for each, the dialects agree{" "}
        {ended ? "to the end" : `for ${counted(length, "step")}`}.
      </div>
    );
  }
  return (
    <div class="banner parted">
      <span>
        The dialects part at step {figure(parting.step)}, in {listed(parting.parts)}.
      </span>
      <button type="button" onClick={() => drive(() => player.goTo("parting"))}>
        Go to where they part
      </button>
    </div>
  );
}

export function Controls({ player, drive, link }: Props & { readonly link: () => string }): VNode {
  const { position, length, ended, goal } = player;
  const step = typeof goal === "number" ? goal : position.step;
  const moves = [
    { label: "Start", keys: "Shift+ArrowLeft", idle: step === 0, act: () => player.goTo(0) },
    { label: "Back", keys: "ArrowLeft", idle: step === 0, act: () => player.move(-1) },
    { label: "Step", keys: "ArrowRight", idle: ended && step >= length, act: () => player.move(1) },
    { label: "End", keys: "Shift+ArrowRight", idle: ended && step >= length, act: () => player.goTo("end") },
  ];
  useKeys(Object.fromEntries(moves.map(({ keys, act }) => [keys, () => drive(act)])));
  // Not a controlled input, because a running program redraws it while the reader is typing.
  const counter = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (counter.current) counter.current.valueAsNumber = step;
  }, [step, position]);
  const goTo = ({ currentTarget: { valueAsNumber } }: { readonly currentTarget: HTMLInputElement }): void => {
    if (valueAsNumber >= 0) drive(() => player.goTo(Math.floor(valueAsNumber)));
  };
  return (
    <>
      <section class="controls" aria-label="Controls">
        <div class="moves">
          {moves.map(({ label, keys, idle, act }) => (
            <button
              key={label}
              type="button"
              class={label.toLowerCase()}
              title={keys.replace("ArrowLeft", "←").replace("ArrowRight", "→")}
              aria-keyshortcuts={keys}
              aria-disabled={idle}
              onClick={() => drive(act)}
            >
              {label}
            </button>
          ))}
        </div>
        <input type="range" aria-label="Position in the run" min={0} max={length} value={step} onInput={goTo} />
        <span class="counter">
          <input ref={counter} type="number" aria-label="Step number" min={0} onChange={goTo} /> of {figure(length)}
          {ended ? "" : "+"}
        </span>
        <CopyLink link={link} />
      </section>
      {!ended && <Horizon player={player} drive={drive} />}
      {player.timelines.length > 1 && <Comparison player={player} drive={drive} />}
    </>
  );
}
