import type { DialectName } from "../../../spec/bci/dialects.ts";
import { BLANK_INSTRUCTION, CODE_SIZE, DEBUG } from "../../../spec/bci/sizes.ts";
import { prepare } from "../engine.ts";
import { TargetError } from "../link/target-error.ts";
import { Side, startsWith } from "./delivery.ts";
import { type Listener, Tether } from "./tether.ts";

const SLICE = 1_000_000;

/** A machine in this process. It takes the target's commands, and runs only while it has one. */
export function localClone(dialect: DialectName, timeoutSeconds: number, listener: Listener): Side {
  const machine = prepare({ dialect, code: new Uint16Array(0) }, { debug: DEBUG.PERIPHERALS | DEBUG.CODE }).start();
  const held = new Uint16Array(CODE_SIZE).fill(BLANK_INSTRUCTION);

  async function send(command: Uint8Array): Promise<Uint8Array> {
    const deadline = Date.now() + 1000 * timeoutSeconds;
    for (let reply = machine.send(command, SLICE); ; reply = machine.resume(SLICE)) {
      if (reply.kind === "response") return reply.response;
      if (Date.now() >= deadline) break;
      await new Promise((resolve) => setTimeout(resolve));
    }
    machine.abandon();
    throw new TargetError(`the clone timed out after ${timeoutSeconds} s`);
  }

  return new Side(new Tether(dialect, send, listener), {
    holds: async (code) => startsWith(held, code),
    async install(code) {
      held.fill(BLANK_INSTRUCTION).set(code);
      machine.installCode(code);
    },
  });
}
