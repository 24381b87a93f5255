import type { Case } from "../../../conformance/vise/case.ts";
import { fromHex } from "../../../spec/bytes.ts";
import type { DialectName } from "../../../spec/vise/dialects.ts";
import { readChoice } from "../../explorer/browser/fields.ts";
import type { MachineView, Texts } from "../../explorer/browser/view.ts";
import { openAssembler } from "./assembler-session.tsx";
import { growers } from "./example.ts";
import { FIELDS, readHost, writeHost } from "./fields.ts";
import { readNodes, translateNodes, writeNodes } from "./nodes.ts";
import { writeInputs, writeSection } from "./sections.ts";
import { openSession } from "./session.ts";

export const viseView: MachineView<Case> = {
  name: "vise",
  fields: Object.values(FIELDS),
  examples: [
    { id: "prices", title: "Growers: paging through prices", texts: (files) => growers(files, ["1", "11", "0"]) },
    {
      id: "pin",
      title: "Growers: a wrong PIN, then the right one",
      texts: (files) => growers(files, ["2", "9999", "1", "1234"]),
    },
    {
      id: "mistake",
      title: "Growers: a choice that is not on the menu",
      texts: (files) => growers(files, ["7", "0", "4"]),
    },
  ],

  textsOf(subject, dialect): Texts {
    if ("source" in subject)
      return { program: subject.source, host: writeHost({ flags: subject.flags }), mode: "assembler" };
    const { nodes, templates = {}, inputs, config, functions, labels, translations } = subject;
    const code = new Map(Object.entries(nodes).map(([name, hex]) => [name, fromHex(hex)]));
    return {
      program: writeNodes(code, { dialect: dialect as DialectName }),
      templates: Object.entries(templates)
        .map(([name, text]) => writeSection(name, text))
        .join("\n"),
      inputs: writeInputs(inputs),
      host: writeHost({ config, functions, labels, translations }),
    };
  },

  translate(texts, written, dialect) {
    if (readChoice(texts, FIELDS.mode) === "assembler") return texts;
    const [from, to, { flags }] = [written as DialectName, dialect as DialectName, readHost(texts)];
    const { nodes, notes } = translateNodes(readNodes(texts.program ?? "", { dialect: from, flags }), from, to);
    return {
      ...texts,
      program: notes.map((note) => `# ${note}\n`).join("") + writeNodes(nodes, { dialect: to, flags }),
    };
  },

  load(texts, written, dialect) {
    const open = readChoice(texts, FIELDS.mode) === "assembler" ? openAssembler : openSession;
    return open(texts, written as DialectName, dialect as DialectName);
  },
};
