/** Keeping a machine's code in step with the host's. */
import { BLANK_INSTRUCTION, CODE_ORIGIN, FLASH_ORIGIN } from "../../../spec/bci/sizes.ts";
import { OK_MAX_FLASH_WRITE } from "../../../spec/bci/wire.ts";
import { ByteWriter, codeToBytes, littleCell } from "../bytes.ts";
import { cellsOf } from "../client/exchange.ts";
import { manualCommands as manual } from "../client/manual.ts";
import { okCommands as ok } from "../client/ok.ts";
import { crc32 } from "../crc32.ts";
import { TargetError } from "../link/target-error.ts";
import { revisionOf } from "../revision.ts";
import { buildFlashImage } from "../storage/flash-image.ts";
import type { Tether } from "./tether.ts";

export type Delivery = {
  /** Whether the machine's code starts with this. */
  holds(code: Uint16Array): Promise<boolean>;
  /** The machine has the first `kept` instructions already. */
  install(code: Uint16Array, kept: number): Promise<void>;
  /** Throws if `install` cannot work, before the machine is disturbed. */
  checkOpen?(): Promise<void>;
};

const BLANK = new Uint16Array(16).fill(BLANK_INSTRUCTION);

export const byCodeWrites = (tether: Tether): Delivery => ({
  async holds(code: Uint16Array): Promise<boolean> {
    return (await tether.demand("a CRC", ok.crc(2 * code.length, 0))).code === crc32(codeToBytes(code));
  },
  async install(code: Uint16Array, kept: number): Promise<void> {
    const bytes = codeToBytes(code);
    const write = (at: number, part: Uint8Array): Promise<void> => tether.demand("code", ok.writeCode(at, part));
    // Address 0 is blanked first and written last, so a target that loses power midway does not start half a program.
    if (kept === 0) await write(0, codeToBytes(BLANK));
    for (let end = bytes.length; end > 2 * kept; end -= OK_MAX_FLASH_WRITE) {
      const at = Math.max(2 * kept, end - OK_MAX_FLASH_WRITE);
      await write(at, bytes.subarray(at, end));
    }
  },
});

export function sealedImage(code: Uint16Array, key: Uint8Array | undefined): Uint8Array {
  if (!key) throw new TargetError('a flash image needs a key file with a "flash" line');
  return buildFlashImage(code, key);
}

/** No command of `manual` writes code. A sealed image goes to the start of flash, and the target installs it. */
export const byFlashImage = (tether: Tether, key: Uint8Array | undefined): Delivery => ({
  async holds(code: Uint16Array): Promise<boolean> {
    const response = await tether.ask(manual.crc(CODE_ORIGIN, code.length));
    if (response.kind === "ack") return response.value === crc32(new ByteWriter().cells(code, true).take());
    return (await tether.demand("the boilerplate", manual.boilerplate())).sw_rev === revisionOf(codeToBytes(code));
  },
  async install(code: Uint16Array): Promise<void> {
    await tether.write(FLASH_ORIGIN, cellsOf(sealedImage(code, key), littleCell));
  },
  async checkOpen(): Promise<void> {
    sealedImage(BLANK, key);
    if ((await tether.ask(manual.read(FLASH_ORIGIN, 1))).kind === "ack") return;
    throw new TargetError(
      "the target has other code, and its DEBUGMODE closes its flash; use save-image, and start it from that file",
    );
  },
});

/** A machine, and the code that it was last seen to hold. */
export class Side {
  readonly tether: Tether;
  readonly #delivery: Delivery;
  #known: Uint16Array | undefined;

  constructor(tether: Tether, delivery: Delivery) {
    this.tether = tether;
    this.#delivery = delivery;
  }

  /** It asks every time, because the machine may have been restarted, or changed by another host. */
  async sync(code: Uint16Array): Promise<void> {
    const [delivery, known] = [this.#delivery, this.#known];
    if (!(await delivery.holds(code))) {
      await delivery.checkOpen?.();
      const ours = known !== undefined && (await delivery.holds(known));
      const kept = ours && startsWith(code, known) ? known.length : 0;
      if (!ours && !(await delivery.holds(BLANK))) this.tether.listener.onNote("replacing the target's code");
      // A program may go on running while words are added, but not while its own are replaced.
      if (kept === 0) await this.tether.stop();
      await delivery.install(code, kept);
      if (!(await delivery.holds(code))) throw new TargetError("the target did not take the code: its CRC differs");
    }
    this.#known = code;
  }
}

export const startsWith = (code: Uint16Array, start: Uint16Array): boolean =>
  start.every((word, address) => word === (code[address] ?? -1));
