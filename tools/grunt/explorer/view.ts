import type { Case } from "../../../conformance/grunt/case.ts";
import { load } from "../../../conformance/grunt/convert.ts";
import { disassemble } from "../../../impl/grunt/disassembler.ts";
import { readTable } from "../../../impl/grunt/table.ts";
import { hexLines, withoutDialect } from "../../explorer/browser/fields.ts";
import type { ExampleFiles, MachineView } from "../../explorer/browser/view.ts";
import { FIELDS, openSession } from "./session.ts";

const heaters = (files: ExampleFiles): string => files.text("heaters.grunt");

export const gruntView: MachineView<Case> = {
  name: "grunt",
  fields: Object.values(FIELDS),
  examples: [
    {
      id: "limit",
      title: "A check against a limit",
      texts: (files) => ({ program: files.text("limit.grunt"), table: "f4 01" }),
    },
    {
      id: "heaters-good",
      title: "Heater zones: a good table",
      texts: (files) => ({ program: heaters(files), table: hexLines(readTable(files.bytes("good.tbl"), "tbl")) }),
    },
    {
      id: "heaters-bad",
      title: "Heater zones: a bad table",
      texts: (files) => ({ program: heaters(files), table: files.text("bad.hex") }),
    },
  ],

  textsOf(subject, name) {
    const { program, input, options } = load(subject, { name, switches: {} });
    return {
      program: withoutDialect(disassemble(program)).slice(1),
      table: hexLines(input),
      order: options.byteOrder ?? "",
    };
  },

  load: openSession,
};
