/**
 * The interpreter. It keeps the registers in local variables, which is why it is one function, and why its cases are
 * the plain numbers of the tables in spec/bci/cpu.md: only literals make a jump table.
 */
import { CODE_SIZE, DATA_SIZE } from "../../spec/bci/sizes.ts";
import { THROW } from "../../spec/bci/wire.ts";
import type { Core } from "./core.ts";
import { NO_CALL, STOP, type Stop } from "./cpu.ts";

/** In `after`: pop R as the return bit does. Otherwise `after` counts the drops that follow an API call. */
const THEN_RETURN = -1;

/**
 * Runs until the CPU's fuel or one of its stop conditions ends the run. The first instruction is `supplied`, unless
 * that is 0. `coolness` counts down at each address that control passes to, and hands over when it has reached 0.
 */
export function interpret(core: Core, coolness: Uint16Array | undefined, supplied: number): Stop {
  const { cpu, memory, api, signedTargets } = core;
  const { code, data } = memory;
  const { dataRing, returnRing, floor, floorMask, errorMask } = cpu;
  let { pc, t, n, r, a, b, carry, prefix, sp, rp, fuel } = cpu;
  let cycles = 0;
  let word = supplied;
  let call = cpu.deferredCall;
  let stop: Stop = STOP.FUEL;
  cpu.dropUnfinished();

  run: for (; fuel > 0; word = 0) {
    fuel--;
    const at = pc;
    if (word === 0) {
      word = pc >>> 0 < CODE_SIZE ? (code[pc] as number) : (core.cache?.fetch(pc >>> 0, cpu.sliceEnd - fuel) ?? -1);
      if (word < 0) {
        cpu.error = THROW.INVALID_ADDRESS;
        stop = STOP.OUTSIDE;
        break;
      }
      pc = (pc + 1) | 0;
    }
    let after = 0;

    if (word >= 0x8000) {
      if (word >= 0xc000) {
        if (r < 0 && signedTargets) call = -r & 0x7f;
        else pc = r;
        r = returnRing[rp-- & 31] as number;
      }
      // Three slots of five bits. Shifting them out ends the loop at trailing nops.
      const allSlots = ((word & 0x3ff0) << 1) | (word & 0xf);
      for (let slots = allSlots; slots !== 0; ) {
        const op = slots >> 10;
        slots = (slots << 5) & 0x7fff;
        if (op === 0) continue;
        cycles++;
        const oldT = t;
        const oldN = n;
        // One mask has a bit for each micro-op that pushes, and the other for each that pops.
        if ((0xf404f404 >>> op) & 1) {
          dataRing[++sp & 31] = n;
          n = t;
        } else if ((0x08f808f8 >>> op) & 1) {
          t = n;
          n = dataRing[sp-- & 31] as number;
        }
        switch (op) {
          case 1: // inv
            t = ~t;
            break;
          case 2: // over
            t = oldN;
            break;
          case 3: // a!
            a = oldT;
            break;
          case 4: // xor
            t ^= oldT;
            break;
          case 5: // +
            t = (t + oldT) | 0;
            carry = t >>> 0 < oldT >>> 0 ? 1 : 0;
            break;
          case 6: // and
            t &= oldT;
            break;
          case 7: // >r
            returnRing[++rp & 31] = r;
            r = oldT;
            break;
          case 8: // unext
            r = (r - 1) | 0;
            if (r === 0) {
              r = returnRing[rp-- & 31] as number;
              break;
            }
            if (fuel === 0) {
              cpu.looping = word & ~0x4000;
              cpu.deferredCall = call;
              break run;
            }
            fuel--;
            cpu.repeats++;
            slots = allSlots;
            break;
          case 9: // 2*
            carry = t >>> 31;
            t <<= 1;
            break;
          case 12: // @a
          case 13: // @a+
            t = a >>> 0 < DATA_SIZE ? (data[a] as number) : memory.readA(a);
            a = (a + (op & 1)) | 0;
            break;
          case 14: // r@
            t = r;
            break;
          case 15: // r>
            t = r;
            r = returnRing[rp-- & 31] as number;
            break;
          case 16: // 2/c
            t = (carry << 31) | (t >>> 1);
            carry = oldT & 1;
            break;
          case 17: // 2/
            carry = t & 1;
            t >>= 1;
            break;
          case 20: // !a
          case 21: // !a+
            if (a >>> 0 < DATA_SIZE) data[a] = oldT;
            else memory.writeA(a, oldT);
            a = (a + (op & 1)) | 0;
            break;
          case 22: // !b
          case 23: // !b+
            memory.writeB(b, oldT);
            b = (b + (op & 1)) | 0;
            break;
          case 24: // swap
            t = oldN;
            n = oldT;
            break;
          case 25: {
            // +*
            const sum = (t + (n & -(a & 1))) | 0;
            t = (sum >>> 0 < t >>> 0 ? 1 << 31 : 0) | (sum >>> 1);
            a = (sum << 31) | (a >>> 1);
            break;
          }
          case 26: // b
            t = b;
            break;
          case 27: // b!
            b = oldT;
            break;
          case 28: // @b
          case 29: // @b+
            t = memory.readB(b);
            b = (b + (op & 1)) | 0;
            break;
          case 30: // a
            t = a;
            break;
          case 31: // cy
            t = carry;
            break;
        }
      }
    } else if (word < 0x6000) {
      const operand = (prefix << 13) | (word & 0x1fff);
      cycles++;
      prefix = 0;
      if (word >= 0x4000) {
        dataRing[++sp & 31] = n;
        n = t;
        t = operand;
      } else if (operand >= 1 << 28 && signedTargets) {
        call = -operand & 0x7f;
        if (word >= 0x2000) after = THEN_RETURN;
      } else {
        if (word < 0x2000) {
          returnRing[++rp & 31] = r;
          r = pc;
        }
        pc = operand;
      }
    } else {
      const u = word & 0x1ff;
      const target = (at + ((u << 23) >> 23)) | 0;
      const opcode = (word >> 9) & 0xf;
      cycles++;
      prefix = opcode === 0 ? ((prefix << 9) | u) & 0xffff : 0;
      if (opcode === 13 || (opcode === 1 && u >= 0x100)) {
        dataRing[++sp & 31] = n;
        n = t;
      }
      switch (opcode) {
        case 1: {
          const zoo = u & 0x7f;
          if (zoo === 0 && cpu.stopsAtSync) stop = STOP.SYNC;
          else if (zoo === 1) cpu.error = (t << core.throwShift) >> core.throwShift;
          else if (zoo === 2) cpu.x = t;
          else if (zoo === 3) cpu.y = t;
          else if (zoo === 4) t = cpu.x;
          else if (zoo === 5) t = cpu.y;
          if (u & 0x80) {
            t = n;
            n = dataRing[sp-- & 31] as number;
          }
          if (stop === STOP.SYNC) break run;
          break;
        }
        case 2: // ax
          a = (cpu.x + u) | 0;
          break;
        case 3: // by
          b = (cpu.y + u) | 0;
          break;
        case 4: // if
          if (t === 0) pc = target;
          t = n;
          n = dataRing[sp-- & 31] as number;
          break;
        case 5: // bran
          pc = target;
          break;
        case 6: // -if
          if (t >= 0) pc = target;
          break;
        case 7: // next
          r = (r - 1) | 0;
          if (r === 0) r = returnRing[rp-- & 31] as number;
          else pc = target;
          break;
        case 8: // py
          cpu.y = 0x10000000 + (u << 8);
          break;
        case 12: // api, and its forms that dup or drop
        case 13:
        case 14:
        case 15:
          call = u;
          after = Math.max(opcode - 13, 0);
          break;
      }
    }

    while (call !== NO_CALL) {
      cpu.t = t;
      cpu.n = n;
      cpu.sp = sp;
      cpu.fuel = fuel;
      api.call(call);
      call = NO_CALL;
      for (; after > 0; after--) cpu.pop();
      ({ t, n, sp } = cpu);
      if (after === THEN_RETURN) {
        after = 0;
        if (r < 0) call = -r & 0x7f;
        else pc = r;
        r = returnRing[rp-- & 31] as number;
      }
    }

    if (((rp - floor) & floorMask) <= 0 || (cpu.error & errorMask) !== 0) {
      stop = STOP.DONE;
      break;
    }
    if (pc !== at + 1 && coolness !== undefined && pc >>> 0 < CODE_SIZE) {
      const left = coolness[pc] as number;
      if (left === 0) {
        stop = STOP.HOT;
        break;
      }
      coolness[pc] = left - 1;
    }
  }

  cpu.pc = pc;
  cpu.t = t;
  cpu.n = n;
  cpu.r = r;
  cpu.a = a;
  cpu.b = b;
  cpu.carry = carry;
  cpu.prefix = prefix;
  cpu.sp = sp;
  cpu.rp = rp;
  cpu.fuel = fuel;
  cpu.cycles += cycles;
  return stop;
}
