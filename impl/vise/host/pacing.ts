const TURNS_IN_A_PASS = 4;

/**
 * Gives a function to await before each turn. It lets only a few begin in each pass of the event loop. A burst of a
 * thousand in one pass would use up the time of the functions that are waiting, and keep new connections out.
 */
export function pacer(): () => Promise<void> {
  const waiting: (() => void)[] = [];

  function admit(): void {
    for (const begin of waiting.splice(0, TURNS_IN_A_PASS)) begin();
    if (waiting.length > 0) setImmediate(admit);
  }

  return () =>
    new Promise((begin) => {
      if (waiting.push(begin) === 1) setImmediate(admit);
    });
}
