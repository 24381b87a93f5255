/** The page's content, indexed. Keys come from links, so every index is a `Map`. */
import type { Vector } from "../../../conformance/protocol.ts";
import { decodeText } from "../../../impl/text/decode.ts";
import { InputError } from "../../../spec/errors.ts";
import type { RuleProse } from "../../../spec/prose.ts";
import type { Content, Files, MachineContent } from "../content.ts";
import { type Page, readPage, type Section } from "./outline.ts";
import { MAIN_PAGE } from "./routes.ts";
import type { ExampleFiles, MachineView } from "./view.ts";

export type Rule = RuleProse & { readonly page: Page; readonly within: Section };

/** Everything about one machine. */
export type Volume = Pick<MachineContent, "name" | "title" | "dialects"> & {
  readonly switches: ReadonlyMap<string, MachineContent["switches"][string]>;
  /** The main page, then the chapters as its table lists them, and the errata last. */
  readonly pages: readonly Page[];
  /** In the order of the text. */
  readonly rules: ReadonlyMap<string, Rule>;
  readonly model: ReadonlyMap<string, string>;
  readonly vectors: ReadonlyMap<string, Vector>;
  readonly files: ExampleFiles;
  readonly view: MachineView;
};

export type Library = Omit<Content, "machines"> & { readonly volumes: readonly Volume[] };

export const ERRATA_PAGE = "errata.md";

function exampleFiles(files: Files): ExampleFiles {
  const bytes = (path: string): Uint8Array => {
    const encoded = files[path];
    if (encoded === undefined) throw new InputError("this example is missing", { file: path });
    return Uint8Array.from(atob(encoded), (character) => character.charCodeAt(0));
  };
  return { paths: Object.keys(files), bytes, text: (path) => decodeText(bytes(path)) };
}

function volumeOf(content: MachineContent, view: MachineView): Volume {
  const linked = [...(content.pages[MAIN_PAGE] ?? "").matchAll(/\| \[[^\]]*\]\(([\w-]+\.md)\)/gu)].map(
    ([, file]) => file,
  );
  const order = [...new Set([MAIN_PAGE, ...linked, ...Object.keys(content.pages)])];
  const rank = ({ file }: Page): number => (file === ERRATA_PAGE ? order.length : order.indexOf(file));
  const pages = Object.entries(content.pages)
    .map(([file, markdown]) => readPage(file, markdown))
    .sort((a, b) => rank(a) - rank(b));
  const rules = pages.flatMap((page) =>
    page.sections.flatMap((within) => within.rules.map((rule): Rule => ({ ...rule, page, within }))),
  );
  return {
    name: content.name,
    title: content.title,
    dialects: content.dialects,
    switches: new Map(Object.entries(content.switches)),
    pages,
    rules: new Map(rules.map((rule) => [rule.id, rule])),
    model: new Map(Object.entries(content.model)),
    vectors: new Map(content.vectors.map((vector) => [vector.id, vector])),
    files: exampleFiles(content.examples),
    view,
  };
}

export const openLibrary = ({ machines, ...rest }: Content, views: readonly MachineView[]): Library => ({
  ...rest,
  volumes: machines.flatMap((content) =>
    views.filter(({ name }) => name === content.name).map((view) => volumeOf(content, view)),
  ),
});
