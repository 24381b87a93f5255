import type { Case } from "../../../conformance/hif/case.ts";
import { PROTOCOL_FUNCTION_NAMES } from "../../../conformance/hif/functions.ts";
import { disassemble } from "../../../impl/hif/disassembler.ts";
import { fromHex } from "../../../spec/bytes.ts";
import { PRESETS } from "../../../spec/hif/options.ts";
import { hexLines, settingLines } from "../../explorer/browser/fields.ts";
import type { ExampleFiles, MachineView, Texts } from "../../explorer/browser/view.ts";
import { FIELDS, openSession } from "./session.ts";

const { stack, scratch, labels } = PRESETS.default;

const chunks = (files: ExampleFiles, rstack: number): Texts => ({
  program: files.text("chunks.hif"),
  data: hexLines(new TextEncoder().encode("Hello, HIF!\n")),
  limits: settingLines({ stack, rstack, scratch, labels }),
});

export const hifView: MachineView<Case> = {
  name: "hif",
  fields: Object.values(FIELDS),
  examples: [
    { id: "chunks", title: "Reading memory in a loop", texts: (files) => chunks(files, PRESETS.default.rstack) },
    { id: "full", title: "A return stack that is too small", texts: (files) => chunks(files, 16) },
  ],

  textsOf: ({ text, data = "", limits, overflow = "" }) => ({
    program: disassemble(fromHex(text), PROTOCOL_FUNCTION_NAMES),
    data: hexLines(fromHex(data)),
    limits: settingLines(limits),
    overflow,
  }),

  load: openSession,
};
