import { type AnyCommand, group } from "../cli/command.ts";
import { VERBS, type Verb } from "../machine.ts";
import { MACHINE_TOOLS } from "../machines.ts";
import { adapter } from "./adapter.ts";
import { bench } from "./bench.ts";
import { conform } from "./conform.ts";
import { explain } from "./explain.ts";
import { explore } from "./explore.ts";
import { fuzz } from "./fuzz.ts";

const verbs = Object.entries(VERBS).flatMap(([verb, summary]) => {
  const members = MACHINE_TOOLS.flatMap(({ commands }) => commands[verb as Verb] ?? []);
  return members.length > 0 ? [group(verb, summary, members)] : [];
});

export const vmspec: AnyCommand = group("vmspec", "The reference for four small virtual machines", [
  conform,
  fuzz,
  bench,
  adapter,
  ...verbs,
  explain,
  explore,
]);
