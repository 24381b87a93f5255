/** Fn 5 and 6. */
import { CODE_SIZE } from "../../../spec/bci/sizes.ts";
import { ARTIFACT, CONTROL, REGISTERS } from "../../../spec/bci/wire.ts";
import { bigEndian } from "../numbers.ts";
import { emitted, next, respond, type State, type Step } from "../state.ts";
import { respondWithThrow } from "./execute.ts";

const { ACK, NACK } = ARTIFACT;

export function getRegister(s: State, id: number): Step {
  const name = REGISTERS[id];
  if (name === undefined) return respond("BCI-GET-UNKNOWN", s, [NACK]);
  return respond("BCI-GET", s, [...bigEndian(s.cpu[name], 4), ACK]);
}

export function setRegister(s: State, id: number, value: number): Step {
  if (id === CONTROL.PAUSE) return respond("BCI-PAUSE", { ...s, running: false }, [ACK]);
  if (id === CONTROL.RESUME) return respond("BCI-RESUME", { ...s, running: true }, [ACK]);
  if (id === CONTROL.STEP) return next("BCI-STEP", s, { phase: { name: "stepping" }, pending: [{ op: "fetch" }] });
  const name = REGISTERS[id];
  if (name === undefined) return respond("BCI-SET-UNKNOWN", s, [NACK]);
  if ((name === "pc" && value >= CODE_SIZE) || (name === "carry" && value > 1))
    return respond("BCI-SET-VALUE", s, [NACK]);
  return respond("BCI-SET", { ...s, cpu: { ...s.cpu, [name]: value } }, [ACK]);
}

export const finishStep = (s: State): Step =>
  s.cpu.error === 0
    ? respond("BCI-STEP-DONE", s, [...emitted(s), ACK])
    : respondWithThrow("BCI-STEP-THROW", s, s.cpu.error);
