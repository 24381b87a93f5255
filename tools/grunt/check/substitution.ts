import { exactly, type Value, within } from "./paths.ts";
import { type Atom, type Formula, rangeOfSum, type Sum, type Summand, type Terms } from "./terms.ts";

export type Reader = (at: Sum, width: number) => Sum;

/** Rewrites the terms of a summary for one call. What the summary left unknown is a new unknown at each call. */
export class Substitution {
  readonly #terms: Terms;
  readonly #read: Reader;
  readonly #atoms = new Map<Atom, Value>();
  readonly #formulas = new Map<Formula, Formula>();

  constructor(terms: Terms, read: Reader, parameters: readonly Sum[], args: readonly Value[]) {
    this.#terms = terms;
    this.#read = read;
    parameters.forEach(({ summands }, i) => {
      for (const [parameter] of summands) this.#atoms.set(parameter, args[i] as Value);
    });
  }

  value({ constant, summands }: Sum): Value {
    const parts = summands.map(([atom, factor]) => [this.#atom(atom), factor] as const);
    const sum = this.#terms.sum(
      parts.reduce((total, [part, factor]) => total + factor * part.sum.constant, constant),
      parts.flatMap(([part, factor]) => part.sum.summands.map(([atom, own]): Summand => [atom, own * factor])),
    );
    return within(exactly(sum), rangeOfSum(constant, parts));
  }

  formula(formula: Formula): Formula {
    const rewritten = this.#formulas.get(formula) ?? this.#rewriteFormula(formula);
    this.#formulas.set(formula, rewritten);
    return rewritten;
  }

  #atom(atom: Atom): Value {
    const rewritten = this.#atoms.get(atom) ?? this.#rewriteAtom(atom);
    this.#atoms.set(atom, rewritten);
    return rewritten;
  }

  #rewriteAtom(atom: Atom): Value {
    const terms = this.#terms;
    switch (atom.kind) {
      case "read":
        return exactly(this.#read(this.value(atom.at).sum, atom.width));
      case "choice":
        return exactly(terms.choose(this.formula(atom.test), this.value(atom.yes).sum, this.value(atom.no).sum));
      case "group":
        return this.value(atom.sum);
      default:
        return exactly(terms.fresh("unknown", atom));
    }
  }

  #rewriteFormula(formula: Formula): Formula {
    const terms = this.#terms;
    switch (formula.kind) {
      case "true":
        return formula;
      case "atLeast":
      case "equals":
        return terms[formula.kind](this.value(formula.form).sum, formula.bound);
      case "not":
        return terms.not(this.formula(formula.of));
      case "and":
        return terms.and(this.formula(formula.left), this.formula(formula.right));
    }
  }
}
