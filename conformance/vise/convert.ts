/** Between the protocol's JSON and the library's types. */
import { fromHex } from "../../spec/bytes.ts";
import type { App, Texts } from "../../spec/vise/app.ts";
import type { DialectName } from "../../spec/vise/dialects.ts";
import { languageNamed } from "../../spec/vise/languages.ts";
import type { Options } from "../../spec/vise/options.ts";
import type { Call, Outcome, Reply } from "../../spec/vise/outcome.ts";
import type { Dialect } from "../machine.ts";
import type { SessionCase, Turn } from "./case.ts";

export type Loaded = { readonly app: App; readonly options: Options };

const textsOf = ({ templates = {}, labels = {} }: Pick<SessionCase, "templates" | "labels">): Texts => ({
  templates: new Map(Object.entries(templates)),
  labels: new Map(Object.entries(labels)),
});

export function load(subject: SessionCase, dialect: Dialect): Loaded {
  const translations = Object.entries(subject.translations ?? {});
  const app: App = {
    dialect: dialect.name as DialectName,
    nodes: new Map(Object.entries(subject.nodes).map(([name, hex]) => [name, fromHex(hex)])),
    ...textsOf(subject),
    translations: new Map(translations.map(([code, texts]) => [languageNamed(code)?.code ?? code, textsOf(texts)])),
  };
  return { app, options: { ...subject.config, switches: dialect.switches } };
}

const NO_RESULT: Reply = {};

/** Plays a case's functions, and notes their calls. */
export class Script {
  readonly symbols: readonly string[];
  readonly #tracks: ReadonlyMap<string, { readonly results: readonly Reply[]; played: number }>;
  #calls: [string, string][] = [];

  constructor({ functions = {} }: Pick<SessionCase, "functions">) {
    this.symbols = Object.keys(functions);
    this.#tracks = new Map(Object.entries(functions).map(([symbol, results]) => [symbol, { results, played: 0 }]));
  }

  readonly answer = ({ symbol, input }: Call): Reply => {
    this.#calls.push([symbol, input]);
    const track = this.#tracks.get(symbol);
    return track?.results[Math.min(track.played++, track.results.length - 1)] ?? NO_RESULT;
  };

  get functions(): Record<string, (call: Call) => Reply> {
    return Object.fromEntries(this.symbols.map((symbol) => [symbol, this.answer]));
  }

  rewind(): void {
    for (const track of this.#tracks.values()) track.played = 0;
    this.#calls = [];
  }

  /** Ends a turn. Where an implementation gives up on an endless one is its own affair, so that reports no calls. */
  observe(outcome: Outcome): Turn {
    const calls = this.#calls;
    this.#calls = [];
    if (outcome.kind === "screen") {
      const { output, continues, path, page, flags } = outcome;
      return { output, continue: continues, calls, path: path.join("/"), page, flags };
    }
    if (outcome.kind !== "fault") return { error: "fault", calls: [] };
    return { error: outcome.error, calls: outcome.rule === "VISE-MOVE-LIMIT" ? [] : calls };
  }
}

/** Whether a case without `persist` stops after this turn. */
export const endsSession = (outcome: Outcome): boolean =>
  outcome.kind === "screen" ? !outcome.continues : outcome.kind !== "fault" || outcome.error !== "bad-input";
