import { readApp } from "../../../impl/vise/app/read-app.ts";
import type { ExampleFiles, Texts } from "../../explorer/browser/view.ts";
import { writeHost } from "./fields.ts";
import { writeInputs, writeSection } from "./sections.ts";

const FOLDER = "growers/";

const PRICES = ["Nakuru", "Kitale", "Voi"].flatMap((market, far) =>
  ["Maize", "Beans", "Millet", "Rice"].map((crop, dear) => `${crop}, ${market} ${3400 + 1900 * dear + 150 * far}`),
);

/** The app's own functions keep state, so a step back could not undo them. These are scripted, as a vector's are. */
const FUNCTIONS = {
  name: [{ content: "Amina" }],
  prices: [{ content: PRICES.join("\n") }],
  check_pin: [{ content: "Wrong PIN. Tries left: 2" }, { set: [8] }],
  balance: [{ content: "KES 12,450" }],
  set_language: [{ content: "swa", set: [7] }],
};

/** The example app, with a caller's inputs. */
export function growers(files: ExampleFiles, inputs: readonly string[]): Texts {
  const paths = files.paths.filter((path) => path.startsWith(FOLDER));
  const { app } = readApp(new Map(paths.map((path) => [path.slice(FOLDER.length), files.bytes(path)])));
  const names = [...new Set(["root", ...app.nodes.keys()])];
  const translations = [...app.translations].map(([code, { templates, labels }]) => [
    code,
    { templates: Object.fromEntries(templates), labels: Object.fromEntries(labels) },
  ]);
  const data = [...(app.data ?? [])].map(([symbol, content]) => [symbol, [{ content }]]);
  return {
    program: names.map((name) => writeSection(name, files.text(`${FOLDER}${name}.vis`).trimEnd(), false)).join("\n"),
    templates: names.map((name) => writeSection(name, app.templates.get(name) ?? "")).join("\n"),
    inputs: writeInputs(["", ...inputs]),
    host: writeHost({
      config: { outputSize: 160 },
      flags: Object.fromEntries(app.flags ?? []),
      functions: { ...FUNCTIONS, ...Object.fromEntries(data) },
      translations: Object.fromEntries(translations),
    }),
  };
}
