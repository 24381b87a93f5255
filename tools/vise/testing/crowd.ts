/** Crowds of callers for the app `tally`. Each works out every screen that it must get, so a mixed, lost or doubled turn shows. */
import { setTimeout as sleep } from "node:timers/promises";
import { type Server, startServer } from "./server.ts";

const APP = "tools/vise/testing/tally";
const TURNS_IN_A_CALL = 10;

export const startTally = (store: string): Promise<Server> =>
  startServer([APP, "--functions", `${APP}/functions.js`, "--output-size", "160", "--store", store]);

class Caller {
  readonly number: string;
  turns = 0;
  #sum = 0;
  #inputs: string[] = [];

  constructor(index: number) {
    this.number = `+2547${String(index).padStart(8, "0")}`;
  }

  /** Gives the next request, which may be sent any number of times, and the only right reply to it. */
  next(): { readonly send: (server: Server) => Promise<string>; readonly expected: string } {
    const [call, step] = [Math.floor(this.turns / TURNS_IN_A_CALL), this.turns % TURNS_IN_A_CALL];
    // The same menu choice again and again, and now and then a PIN.
    const input = step === 0 ? "" : step % 3 === 0 ? String(1000 + ((7919 * this.turns + this.#sum) % 9000)) : "1";
    this.#inputs = step === 0 ? [] : [...this.#inputs, input];
    this.#sum = (31 * this.#sum + Number(input)) % 1_000_003;
    const text = this.#inputs.join("*");
    return {
      send: (server: Server) => server.post(this.number, `call-${call}`, text),
      expected: `200 CON ${this.number} ${++this.turns} ${this.#sum}\n1:Again${step === 0 ? "" : "\n0:Back"}`,
    };
  }
}

const crowdOf = (size: number): Caller[] => Array.from({ length: size }, (_, index) => new Caller(index));

export type Load = {
  readonly seconds: number;
  /** Of each turn, in milliseconds, ascending. */
  readonly latencies: readonly number[];
  readonly wrong: readonly string[];
};

/** All callers at once, each sending its next request as soon as it has a reply, to each server in turn. */
export async function load(servers: readonly Server[], callers: number, turnsEach: number): Promise<Load> {
  const [latencies, wrong]: [number[], string[]] = [[], []];
  const began = performance.now();
  await Promise.all(
    crowdOf(callers).map(async (caller, index) => {
      while (caller.turns < turnsEach) {
        const [{ send, expected }, sent] = [caller.next(), performance.now()];
        const reply = await send(servers[(index + caller.turns) % servers.length] as Server).catch(String);
        latencies.push(performance.now() - sent);
        if (reply !== expected) wrong.push(reply);
      }
    }),
  );
  return { seconds: (performance.now() - began) / 1000, latencies: latencies.sort((a, b) => a - b), wrong };
}

export type Kills = {
  readonly turns: number;
  /** Requests that a kill cut off, and that were sent again to the next server. */
  readonly retried: number;
  readonly wrong: readonly string[];
};

/** Kills the server with SIGKILL under load, again and again. The last server only answers what is outstanding. */
export async function killRepeatedly(store: string, callers: number, kills: number): Promise<Kills> {
  const crowd = crowdOf(callers).map((caller) => ({ caller, request: caller.next() }));
  const wrong: string[] = [];
  let [turns, retried] = [0, 0];
  for (let round = 0; round <= kills; round++) {
    const server = await startTally(store);
    const goal = turns + callers;
    const calling = crowd.map(async (member) => {
      do {
        const reply = await member.request.send(server).catch(() => undefined);
        if (reply === undefined && round < kills) return void retried++;
        if (reply !== member.request.expected) wrong.push(String(reply));
        turns++;
        member.request = member.caller.next();
      } while (round < kills);
    });
    if (round < kills) {
      for (let waited = 0; turns < goal && waited < 30_000; waited += 5) await sleep(5);
      await sleep((37 * round) % 50);
    } else await Promise.all(calling);
    await server.stop("SIGKILL");
    await Promise.all(calling);
  }
  return { turns, retried, wrong };
}
