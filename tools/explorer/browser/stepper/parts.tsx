/** What the machines' views are made of. Each shows a bounded amount, however large the state. */
import type { ComponentChildren, VNode } from "preact";
import { toHex } from "../../../../spec/bytes.ts";
import { Scroller } from "../scroller.tsx";
import { clipped, figure } from "../words.ts";

const MAX_ITEMS = 64;
const MAX_TEXT = 2000;
const BYTES_IN_ROW = 8;
const BYTE_ROWS = 6;

const Marked = ({ on, children }: { readonly on: boolean; readonly children: ComponentChildren }): VNode =>
  on ? <mark>{children}</mark> : <span>{children}</span>;

export const Empty = ({ word = "empty" }: { readonly word?: string }): VNode => <span class="empty">{word}</span>;

type PanelProps = { readonly title: string; readonly detail?: string; readonly children: ComponentChildren };

export const Panel = ({ title, detail, children }: PanelProps): VNode => (
  <div class="panel" data-panel={title}>
    <h3>
      {title} {detail && <span class="aside">{detail}</span>}
    </h3>
    <div>{children}</div>
  </div>
);

/** The same part of the state, before and after the step. */
export type Change<T> = { readonly before: T; readonly after: T };

export const change = <State, T>(before: State, after: State, part: (state: State) => T): Change<T> => ({
  before: part(before),
  after: part(after),
});

const Earlier = ({ count }: { readonly count: number }): VNode | null =>
  count > 0 ? <span class="empty">{figure(count)} more … </span> : null;

/** A stack, bottom first. What the step took is struck out, and what it put there is marked. */
export function Stack({ before, after }: Change<readonly string[]>): VNode {
  const differing = after.findIndex((value, index) => value !== before[index]);
  const kept = differing < 0 ? after.length : differing;
  const hidden = Math.max(0, after.length - MAX_ITEMS);
  const taken = before.slice(kept).slice(-MAX_ITEMS);
  return (
    <div class="cells">
      <Earlier count={hidden} />
      {after.length === 0 && <Empty />}
      {after.slice(hidden).map((value, index) => (
        <Marked key={index} on={hidden + index >= kept}>
          {clipped(value, 40)}
        </Marked>
      ))}
      {taken.map((value, index) => (
        <del key={`taken ${index}`}>{clipped(value, 40)}</del>
      ))}
    </div>
  );
}

/** Named values, such as registers. Those that the step wrote are marked, and those that it removed are struck out. */
export function Values({
  before,
  after,
  none,
}: Change<ReadonlyMap<string, string>> & { readonly none?: string }): VNode {
  const names = [...new Set([...after.keys(), ...before.keys()])];
  if (names.length === 0) return <Empty word={none ?? "none"} />;
  return (
    <>
      <Earlier count={names.length - MAX_ITEMS} />
      <dl class="values">
        {names.slice(-MAX_ITEMS).map((name) => {
          const [old, value] = [before.get(name), after.get(name)];
          const text = clipped(value ?? old ?? "", 200);
          return (
            <div key={name}>
              <dt>{clipped(name, 40)}</dt>
              <dd>{value === undefined ? <del>{text}</del> : <Marked on={value !== old}>{text}</Marked>}</dd>
            </div>
          );
        })}
      </dl>
    </>
  );
}

/** Text that grows at its end, with its escapes showing. */
export function Text({ before, after }: Change<string>): VNode {
  if (after === "") return <Empty />;
  const shown = (text: string): string => JSON.stringify(clipped(text, MAX_TEXT)).slice(1, -1);
  const kept = after.startsWith(before) ? before.length : 0;
  return (
    <samp class="text">
      “{shown(after.slice(0, kept))}
      {kept < after.length && <mark>{shown(after.slice(kept))}</mark>}”
    </samp>
  );
}

type LogProps<Item> = Change<readonly Item[]> & { readonly format: (item: Item) => ComponentChildren };

/** A list that only grows. */
export function Log<Item>({ before, after, format }: LogProps<Item>): VNode {
  if (after.length === 0) return <Empty word="none" />;
  const hidden = Math.max(0, after.length - MAX_ITEMS / 4);
  return (
    <>
      <Earlier count={hidden} />
      <ol class="log" start={hidden + 1}>
        {after.slice(hidden).map((item, index) => {
          const shown = format(item);
          return (
            <li key={hidden + index}>
              <Marked on={hidden + index >= before.length}>
                {typeof shown === "string" ? clipped(shown, MAX_TEXT) : shown}
              </Marked>
            </li>
          );
        })}
      </ol>
    </>
  );
}

type BytesProps = Change<number> & { readonly label: string; readonly bytes: readonly number[] };

/** The bytes around a cursor. Those that the step passed over are marked. */
export function Bytes({ label, bytes, before, after }: BytesProps): VNode {
  if (bytes.length === 0) return <Empty />;
  const rows = Math.ceil(bytes.length / BYTES_IN_ROW);
  const first = Math.max(0, Math.min(Math.floor(after / BYTES_IN_ROW) - BYTE_ROWS / 2, rows - BYTE_ROWS));
  const starts = Array.from({ length: Math.min(rows, BYTE_ROWS) }, (_, row) => (first + row) * BYTES_IN_ROW);
  const byte = (value: number, at: number): VNode => (
    <span key={at} class={at === after ? "byte cursor" : at < after ? "byte passed" : "byte"}>
      <Marked on={at >= Math.min(before, after) && at < Math.max(before, after)}>{toHex([value])}</Marked>{" "}
    </span>
  );
  return (
    <Scroller label={label} kind="bytes">
      {starts.map((start) => (
        <div key={start}>
          <span class="offset">{start}</span>{" "}
          {bytes.slice(start, start + BYTES_IN_ROW).map((value, column) => byte(value, start + column))}
        </div>
      ))}
    </Scroller>
  );
}
