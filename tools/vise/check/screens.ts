/** Renders each screen that the walk meets, in every language and on every page. */
import type { AppSource } from "../../../impl/vise/app/read-app.ts";
import { parseTemplate } from "../../../impl/vise/template.ts";
import { type State, type Step, step } from "../../../model/vise/index.ts";
import { withDraft, withSession } from "../../../model/vise/state.ts";
import { MAX_INPUT_SIZE } from "../../../spec/vise/app.ts";
import type { RuleId } from "../../../spec/vise/rules.ts";
import { byteLength } from "../../../spec/vise/text.ts";
import { placeOf } from "./listing.ts";
import { draftKey, type Event, type Position } from "./position.ts";
import type { Attempt, Suspects } from "./suspects.ts";
import type { ViseFinding } from "./types.ts";

/** A list is tried on a first, a middle and a further page. */
const LIST_PAGES = 3;
const MENU_PAGES = 1000;
const TOO_LARGE: readonly RuleId[] = ["VISE-RENDER-SIZE", "VISE-RENDER-ROW"];

/** `rule` is that of a failure. */
type Shown = { readonly bytes: number; readonly rule?: RuleId };

function show(state: State): Shown {
  const rendered = step(state) as Step;
  const last = rendered.ending ? rendered : (step(rendered.state) as Step);
  if (last.ending?.kind !== "screen") return { bytes: 0, rule: last.rule };
  // Under `lastValueHidesFailure` a last screen that does not fit is lost without an error.
  const isLost = TOO_LARGE.includes(rendered.rule);
  return { bytes: byteLength(last.ending.output), ...(isLost ? { rule: rendered.rule } : {}) };
}

const withoutLimit = (state: State): State =>
  withDraft(
    { ...withSession(state, { page: 0 }), config: { ...state.config, outputSize: 0 } },
    { menuSize: { max: 0, min: 0 } },
  );

function withShortValues(state: State): State {
  const mappings = new Map([...state.draft.mappings.keys()].map((symbol) => [symbol, "x"]));
  return withSession(withDraft(state, { mappings }), { lastValue: state.session.lastValue.slice(0, 1) });
}

type View = { readonly position: Position; readonly state: State; readonly trail: () => readonly Event[] };

export class Screens {
  readonly #source: AppSource;
  readonly #suspects: Suspects;
  readonly #rowSize: number;
  readonly #passable = new Map<string, boolean>();

  constructor(source: AppSource, suspects: Suspects, rowSize: number) {
    this.#source = source;
    this.#suspects = suspects;
    this.#rowSize = rowSize;
  }

  /** Whether the screen can be shown at all. */
  visit(position: Position, trail: () => readonly Event[]): boolean {
    const { session, stage, errorLine, draft } = position.state;
    const sizes = [...draft.mappings.keys()].map((symbol) => session.sizes.get(symbol));
    const isLast = stage.is === "rendering" && stage.reason === "finished";
    const key = JSON.stringify([
      session.path.at(-1),
      stage,
      errorLine,
      sizes,
      isLast && session.lastValue.length,
      draftKey(position.state),
    ]);
    const known = this.#passable.get(key);
    if (known !== undefined) return known;

    for (const language of [undefined, ...this.#source.app.translations.keys()]) {
      const view = { position, state: withSession(position.state, { language, page: 0 }), trail };
      if (this.#pagesFit(view)) this.#tryList(view);
    }
    const isPassable = show(withShortValues(withSession(position.state, { page: 0 }))).rule === undefined;
    this.#passable.set(key, isPassable);
    return isPassable;
  }

  #pagesFit(view: View, list?: Attempt["list"]): boolean {
    const { outputSize } = view.state.config;
    for (let page = 0; page < (list ? LIST_PAGES : MENU_PAGES); page++) {
      const { bytes, rule } = show(withSession(view.state, { page }));
      if (page > 0 && (rule === "VISE-RENDER-NO-PAGE" || view.position.pending.length === 0)) break;
      if (rule === undefined && (outputSize === 0 || bytes <= outputSize)) {
        if (page === 0 && !list) this.#warnOfEcho(view, bytes);
        continue;
      }
      const finding =
        rule && !TOO_LARGE.includes(rule) ? this.#failure(view, rule) : this.#excess(view, rule, page, list);
      const browsing = Array.from({ length: page }, () => ({ input: view.state.draft.next?.selector ?? "" }));
      const key = [finding.kind, finding.node, finding.kind.endsWith("-size") || finding.message].join(" ");
      this.#suspects.suspect(key, { ...finding, rule, language: view.state.session.language }, () => {
        const trail = view.trail();
        // The value that a last screen appends comes from the latest LOAD, whichever symbol that was.
        const called = trail.flatMap((event) =>
          "call" in event && event.size === view.state.session.lastValue.length ? [event.call] : [],
        );
        const large = [...view.state.draft.mappings.keys(), ...(view.position.pending.length === 0 ? called : [])];
        return { trail: [...trail, ...browsing], large, ...(rule && { rules: [rule] }), ...(list && { list }) };
      });
      return false;
    }
    return true;
  }

  /** Fills the sink of a screen that can be browsed, so that pages are full and browse entries appear. */
  #tryList(view: View): void {
    const { sink, next, mappings } = view.state.draft;
    const { outputSize } = view.state.config;
    if (sink === undefined || next === undefined || outputSize === 0) return;
    const count = LIST_PAGES * Math.ceil(Math.min(outputSize, 1000) / (this.#rowSize + 1)) + 1;
    const rows = Array.from({ length: count }, () => "x".repeat(this.#rowSize)).join("\n");
    this.#pagesFit(
      { ...view, state: withDraft(view.state, { mappings: new Map(mappings).set(sink, rows) }) },
      { sink, rows },
    );
  }

  #excess({ position, state }: View, rule: RuleId | undefined, page: number, list: Attempt["list"]): ViseFinding {
    const { outputSize } = state.config;
    const { language, path, lastValue } = state.session;
    const [node, where] = [path.at(-1), language ? ` in ${language}` : ""];
    const place = { ...(position.site && placeOf(position.site)), node };
    if (list || page > 0) {
      const what = list ? `a full page of the list ${list.sink}` : `page ${page + 1} of the menu`;
      return { kind: "page-size", message: `${what} in ${node} does not fit in ${outputSize} bytes${where}`, ...place };
    }
    const { bytes } = show(withoutLimit(state));
    if (bytes <= outputSize || outputSize === 0) {
      return {
        kind: "screen-size",
        message: `the screen of ${node} leaves too little room for its menu or sink${where}`,
        ...place,
      };
    }
    const cause = rule === undefined ? `, with the last loaded value (${lastValue.length} bytes) appended` : "";
    const message = `the screen of ${node} can reach ${bytes} bytes${where}${cause}; the limit is ${outputSize}`;
    return { kind: "screen-size", message, bytes, ...place };
  }

  #failure({ position, state }: View, rule: RuleId): ViseFinding {
    const { app, textFiles } = this.#source;
    const { language = "", path } = state.session;
    const node = path.at(-1) ?? "";
    const place = { ...(position.site && placeOf(position.site)), node };
    if (rule === "VISE-RENDER-NO-TEMPLATE")
      return { kind: "missing-template", message: `${node} shows a screen, and has no template`, ...place };

    const file = textFiles.get(language)?.templates.get(node) ?? textFiles.get("")?.templates.get(node);
    const template = parseTemplate(
      app.translations.get(language)?.templates.get(node) ?? app.templates.get(node) ?? "",
    );
    if ("reason" in template)
      return { kind: "bad-template", message: template.reason, node, file, line: template.line };
    const slot = template.slots.find(
      ({ symbol, hasField }) => symbol !== undefined && (hasField || !state.draft.mappings.has(symbol)),
    );
    if (slot && rule === "VISE-RENDER-UNMAPPED") {
      return {
        kind: "unmapped-symbol",
        message: `the template uses ${slot.symbol}, which is not mapped`,
        node,
        file,
        line: slot.line,
      };
    }
    if (slot && rule === "VISE-RENDER-FIELD") {
      return {
        kind: "bad-template",
        message: `${slot.symbol} is text, and has no fields`,
        node,
        file,
        line: slot.line,
      };
    }
    return { kind: "fault", message: `the screen of ${node} cannot be rendered`, ...place };
  }

  #warnOfEcho({ position, state }: View, bytes: number): void {
    const { errorLine, input, config, session } = state;
    const room = config.outputSize - bytes + byteLength(input);
    if (!errorLine?.startsWith("invalid input") || config.outputSize === 0 || room >= MAX_INPUT_SIZE) return;
    const node = session.path.at(-1);
    const key = `long-input ${node}`;
    const largest = config.outputSize - room + MAX_INPUT_SIZE;
    if (largest <= (this.#suspects.warnings.get(key)?.bytes ?? 0)) return;
    const message = `${node} repeats an unmatched input, and one of more than ${room} bytes can overflow its screen`;
    const place = { ...(position.site && placeOf(position.site)), node };
    this.#suspects.warnings.set(key, { kind: "long-input", message, bytes: largest, ...place });
  }
}
