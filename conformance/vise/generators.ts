import type { Arbitrary } from "fast-check";
import type { On } from "../../impl/vise/format.ts";
import { type Dice, rolled } from "../dice.ts";
import type { Dialect } from "../machine.ts";
import type { AssemblyCase, Case, SessionCase } from "./case.ts";
import { browsing, damaged, exactFit, rare } from "./edges.ts";
import { session } from "./sessions.ts";
import { simplify } from "./simplify.ts";
import { source } from "./sources.ts";

type Builder<T> = (dice: Dice, dialect: Dialect) => T;

const tame: Builder<SessionCase> = (dice, { switches }) => session(dice, switches as On, false);
const wild: Builder<SessionCase> = (dice, { switches }) => session(dice, switches as On, true);
const SESSIONS: readonly Builder<SessionCase>[] = [tame, tame, wild, wild, exactFit, browsing, damaged, rare];

const generator = <T extends Case>(dialect: Dialect, builders: readonly Builder<T>[]): Arbitrary<T> =>
  rolled(
    (dice) => dice.pick(builders)(dice, dialect),
    (subject) => simplify(subject, dialect) as Iterable<T>,
  );

/** Apps with scripted functions and inputs: mostly sound ones, and others at a limit or with damaged code. */
export const sessionCases = (dialect: Dialect): Arbitrary<SessionCase> => generator(dialect, SESSIONS);

/** The source of one node. */
export const assemblyCases = (dialect: Dialect): Arbitrary<AssemblyCase> => generator(dialect, [source]);

export const cases = (dialect: Dialect): Arbitrary<Case> => generator<Case>(dialect, [...SESSIONS, source, source]);
