import fc from "fast-check";

// SEED and RUNS widen the search by hand: SEED=7 RUNS=20000 npm test
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 300) });
