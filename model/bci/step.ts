import { match } from "ts-pattern";
import { UsageError } from "../../spec/errors.ts";
import { proceed } from "./instructions.ts";
import * as manualCommands from "./manual/commands.ts";
import * as manual from "./manual/execute.ts";
import { finishStep } from "./manual/registers.ts";
import * as okCommands from "./ok/commands.ts";
import * as ok from "./ok/execute.ts";
import type { State, Step } from "./state.ts";
import { wait } from "./wait.ts";

function takeCommand(s: State): Step {
  const bytes = s.commands[s.responses.length];
  if (bytes === undefined) throw new UsageError("every command has been answered, so there is no step to take");
  return (s.config.switches.okCommands ? okCommands : manualCommands).command(s, bytes);
}

/** An instruction that has started runs to its end. Between instructions, the command handler decides. */
export function step(s: State): Step {
  if (s.pending.length > 0) return proceed(s);
  return match(s.phase)
    .with({ name: "word" }, ({ single, own }) => manual.continueWord(s, single, own))
    .with({ name: "ok-word" }, ({ single, before, fetched }) => ok.continueWord(s, single, before, fetched))
    .with({ name: "waiting" }, ({ call, count }) => wait(s, call, count))
    .with({ name: "ready" }, ({ call }) => (s.config.switches.okCommands ? ok : manual).execute(s, call))
    .with({ name: "stepping" }, () => finishStep(s))
    .with({ name: "idle" }, () => takeCommand(s))
    .exhaustive();
}
