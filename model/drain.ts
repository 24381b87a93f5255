/** Takes a trace to its end, showing each step to `visit`, and gives its outcome. */
export function drain<Step, Outcome>(trace: Iterator<Step, Outcome>, visit?: (step: Step) => void): Outcome {
  for (;;) {
    const { done, value } = trace.next();
    if (done) return value;
    visit?.(value);
  }
}
