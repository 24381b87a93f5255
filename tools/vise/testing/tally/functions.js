// Shows whose turn this is, how many turns they have had, and a checksum of all their inputs in order.
export async function tally({ store, sessionId, input }) {
  const [count, sum] = [Number(store.get("count") ?? 0) + 1, Number(store.get("sum") ?? 0)];
  await new Promise(setImmediate);
  store.set("count", String(count));
  store.set("sum", String((31 * sum + Number(input)) % 1_000_003));
  return `${sessionId} ${count} ${store.get("sum")}`;
}
