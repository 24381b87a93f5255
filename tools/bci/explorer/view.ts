import type { Case } from "../../../conformance/bci/case.ts";
import { load } from "../../../conformance/bci/convert.ts";
import { disassemble } from "../../../impl/bci/disassembler.ts";
import { settingLines, withoutDialect } from "../../explorer/browser/fields.ts";
import type { Example, MachineView } from "../../explorer/browser/view.ts";
import { writeScript } from "./script.ts";
import { FIELDS, openSession } from "./session.ts";

const example = (id: string, title: string, commands: string): Example => ({
  id,
  title,
  texts: (files) => ({ program: files.text(`${id}.bci`), commands }),
});

export const bciView: MachineView<Case> = {
  name: "bci",
  fields: Object.values(FIELDS),
  examples: [
    example("pointers", "Storing through B, fetching through A", "execute main, 42\nread 16"),
    example("print", "Printing a product", "execute main\nstatus 16\nexecute print_number, 48879"),
    example("sieve", "Counting primes", "execute main, 30"),
  ],

  textsOf(subject, name) {
    const { program, commands } = load(subject, { name, switches: {} });
    const { steps, debug, admin, boilerplate } = subject;
    return {
      program: withoutDialect(disassemble(program)).trimStart(),
      commands: writeScript(commands, name),
      settings: settingLines({ steps, debug, admin: admin === false ? 0 : undefined, ...boilerplate }),
    };
  },

  load: openSession,
};
