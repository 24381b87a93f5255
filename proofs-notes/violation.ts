/** The first step of a run that breaks an invariant. The step function is a parameter, so that tests can break it. */
export function firstViolation<State, Step extends { readonly state: State; readonly ending?: unknown }>(
  initial: State,
  step: (state: State) => Step,
  invariant: (before: State, taken: Step) => string | undefined,
  maxSteps: number,
): string | undefined {
  let state = initial;
  for (let count = 1; count <= maxSteps; count++) {
    const taken = step(state);
    const problem = invariant(state, taken);
    if (problem !== undefined) return `step ${count}: ${problem}`;
    if (taken.ending) break;
    state = taken.state;
  }
  return undefined;
}
