/** What is open in the stepper, and its link. */
import type { Vector } from "../../../../conformance/protocol.ts";
import { excerpt } from "../../../../impl/text/decode.ts";
import { InputError, messageOf } from "../../../../spec/errors.ts";
import type { Volume } from "../library.ts";
import { type Query, runLink } from "../routes.ts";
import type { Example, Session, Texts } from "../view.ts";
import type { Goal } from "./player.ts";

/** A link that carries its own program names the version of its format. */
const LINK_VERSION = "1";
const MAX_TEXT_LENGTH = 2 ** 20;

export type Draft = {
  readonly texts: Texts;
  /** The dialect that the texts are written in. */
  readonly dialect: string;
  readonly compare: boolean;
  /** Where the texts came from, until they are edited. */
  readonly example?: Example | undefined;
  readonly vector?: Vector | undefined;
  /** They came from one of those, and have only been put into another dialect since. */
  readonly translated?: boolean;
};

export type Side = { readonly dialect: string } & ({ readonly session: Session } | { readonly problem: string });

export const exampleDraft = ({ dialects, files }: Volume, example: Example): Draft => ({
  texts: example.texts(files),
  dialect: example.dialect ?? (dialects[0] as string),
  compare: false,
  example,
});

/** Our own texts are rewritten for the new dialect. For a reader's texts, the choice says how to read them. */
export function inDialect({ view }: Volume, draft: Draft, dialect: string): Draft {
  const { texts, compare, example, vector, translated } = draft;
  if (!example && !vector && !translated) return { texts, compare, dialect };
  return { texts: view.translate?.(texts, draft.dialect, dialect) ?? texts, compare, dialect, translated: true };
}

function unknown(what: string, name: string): never {
  throw new InputError(`there is no ${what} ${excerpt(name)}`);
}

function namedDraft(volume: Volume, query: URLSearchParams): Draft {
  const { view, vectors, dialects } = volume;
  const [vectorId, exampleId, version] = [query.get("vector"), query.get("example"), query.get("v") ?? LINK_VERSION];
  if (version !== LINK_VERSION) throw new InputError("it was made by a later release of vmspec");
  if (vectorId !== null) {
    const vector = vectors.get(vectorId) ?? unknown("vector", vectorId);
    return { texts: view.textsOf(vector.case, vector.dialect), dialect: vector.dialect, compare: false, vector };
  }
  if (exampleId !== null) {
    return exampleDraft(volume, view.examples.find(({ id }) => id === exampleId) ?? unknown("example", exampleId));
  }
  const given = view.fields.filter(({ name }) => query.has(name));
  if (given.length === 0 && !query.has("v")) return exampleDraft(volume, view.examples[0]);
  const dialect = query.get("dialect") ?? (dialects[0] as string);
  if (!dialects.includes(dialect)) unknown("dialect", dialect);
  return { texts: Object.fromEntries(given.map(({ name }) => [name, query.get(name) ?? ""])), dialect, compare: false };
}

export const readDraft = (volume: Volume, query: URLSearchParams): Draft => ({
  ...namedDraft(volume, query),
  compare: query.get("compare") === "1" && volume.dialects.length > 1,
});

export function readGoal(query: URLSearchParams): Goal {
  const [step, rule] = [query.get("step") ?? "", query.get("rule")];
  if (step === "end" || step === "parting") return step;
  return /^\d+$/u.test(step) ? Number(step) : rule === null ? 0 : { rule };
}

function linkWith(machine: string, what: Query, compare: boolean, goal: Goal): string {
  const where = typeof goal === "object" ? goal : { step: goal === 0 ? undefined : goal };
  return runLink(machine, { ...what, compare: compare ? 1 : undefined, ...where });
}

/** A link that carries the texts themselves, and so outlives changes to the examples and vectors. */
export function fullLink(machine: string, { texts, dialect, compare }: Draft, goal: Goal): string {
  const written = Object.fromEntries(Object.entries(texts).filter(([, text]) => text !== ""));
  return linkWith(machine, { v: LINK_VERSION, dialect, ...written }, compare, goal);
}

export function draftLink(machine: string, draft: Draft, goal: Goal): string {
  const { example, vector, compare } = draft;
  const named = vector ? { vector: vector.id } : example ? { example: example.id } : undefined;
  return named ? linkWith(machine, named, compare, goal) : fullLink(machine, draft, goal);
}

/** The draft's own dialect comes first. */
export function loadSides({ view, dialects }: Volume, { texts, dialect: written, compare }: Draft): Side[] {
  const others = compare ? dialects.filter((name) => name !== written).slice(0, 1) : [];
  return [written, ...others].map((dialect) => {
    try {
      const long = view.fields.find(({ name }) => (texts[name] ?? "").length > MAX_TEXT_LENGTH);
      if (long) throw new InputError("the text is larger than the limit of 1 MiB", { file: long.label });
      return { dialect, session: view.load(texts, written, dialect) };
    } catch (error) {
      return { dialect, problem: messageOf(error) };
    }
  });
}
