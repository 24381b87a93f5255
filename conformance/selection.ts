/** Choosing vectors, by what they are and by the rules that they apply. */
import { UsageError } from "../spec/errors.ts";
import { MACHINES, machineNamed } from "./machines.ts";
import { resolve, type Vector } from "./protocol.ts";
import { shippedSuite } from "./suite.ts";
import { tryModel } from "./switches.ts";

/** In a pattern, `*` stands for any text. */
export type Selection = {
  readonly machine?: string | undefined;
  readonly dialect?: string | undefined;
  /** Only vectors whose id matches one of these. */
  readonly ids?: readonly string[] | undefined;
  /** Only vectors that apply a rule that matches one of these. */
  readonly rules?: readonly string[] | undefined;
  /** Not those whose id matches one of these. */
  readonly skip?: readonly string[] | undefined;
  /** `false` leaves out the vectors that depend on a bug of the original. */
  readonly quirks?: boolean | undefined;
};

const modelRules = (vector: Vector): readonly string[] => tryModel(resolve(vector))?.rules ?? [];

/** The rule that a vector is about. One that does not say is named by the rule that ends it on the model. */
export const ruleOf = (vector: Vector): string => vector.rule ?? modelRules(vector).at(-1) ?? "unknown";

function matches(pattern: string, text: string): boolean {
  const [first = "", ...pieces] = pattern.split("*");
  const last = pieces.pop();
  if (last === undefined) return text === first;
  let at = first.length;
  for (const piece of pieces) {
    at = text.indexOf(piece, at) + piece.length;
    if (at < piece.length) return false;
  }
  return text.startsWith(first) && text.slice(at).endsWith(last);
}

const hasId = (vector: Vector, pattern: string): boolean => matches(pattern, vector.id);

const appliesRule = (vector: Vector, pattern: string): boolean =>
  [vector.rule ?? "", ...(vector.rules ?? modelRules(vector))].some((rule) => matches(pattern.toUpperCase(), rule));

/** A pattern that matches nothing is most likely mistyped, and must not pass for a clean run. */
function matching(
  vectors: readonly Vector[],
  patterns: readonly string[],
  what: string,
  test: (vector: Vector, pattern: string) => boolean,
): Set<Vector> {
  return new Set(
    patterns.flatMap((pattern) => {
      const found = vectors.filter((vector) => test(vector, pattern));
      if (found.length > 0) return found;
      const wider = vectors.some((vector) => test(vector, `*${pattern}*`)) ? `; try "*${pattern}*"` : "";
      throw new UsageError(`no vector matches the ${what} "${pattern}"${wider}`);
    }),
  );
}

/** Selects from a suite, or else from the shipped ones. It is an error if a pattern, or the whole, matches nothing. */
export function selectVectors(selection: Selection = {}, suite?: readonly Vector[]): Vector[] {
  const { machine, dialect, ids = [], rules = [], skip = [], quirks = true } = selection;
  const machines = machine === undefined ? MACHINES : [machineNamed(machine)];
  const dialects = new Set(machines.flatMap(({ dialects }) => Object.keys(dialects)));
  if (dialect !== undefined && !dialects.has(dialect)) {
    throw new UsageError(`unknown dialect "${dialect}"; the dialects are ${[...dialects].join(", ")}`);
  }
  const vectors = (suite ?? machines.flatMap(({ name }) => shippedSuite(name))).filter(
    (vector) => vector.machine === (machine ?? vector.machine) && vector.dialect === (dialect ?? vector.dialect),
  );
  const byId = matching(vectors, ids, "id", hasId);
  const byRule = matching(vectors, rules, "rule", appliesRule);
  const skipped = matching(vectors, skip, "id", hasId);
  const selected = vectors
    .filter((vector) => (ids.length === 0 || byId.has(vector)) && (rules.length === 0 || byRule.has(vector)))
    .filter((vector) => !skipped.has(vector) && (quirks || !vector.quirk));
  if (selected.length > 0) return selected;
  throw new UsageError(suite?.length === 0 ? "the suite holds no vectors" : "no vector matches all the filters");
}
