/** Which screen a link leads to. */
import type { VNode } from "preact";
import type { Library, Volume } from "./library.ts";
import { tabOf } from "./masthead.tsx";
import { Contents, Document } from "./reader/document.tsx";
import { Home, Licences, NotFound } from "./reader/home.tsx";
import { ModelFile, ModelFiles } from "./reader/model.tsx";
import { RulePage } from "./reader/rule.tsx";
import { SearchResults } from "./reader/search.tsx";
import { Vectors } from "./reader/vectors.tsx";
import { MAIN_PAGE, type Route } from "./routes.ts";
import { Stepper } from "./stepper/stepper.tsx";

export type Screen = {
  readonly title: string;
  readonly body: VNode;
  readonly volume?: Volume;
  /** The tab of the machine that it belongs to: a page's file, or the second part of its link. */
  readonly tab?: string;
  readonly sidebar?: VNode;
};

function machineScreen(volume: Volume, { path: [, tab, ...rest], query }: Route): Screen | undefined {
  const at = query.get("at") ?? undefined;
  const page = volume.pages.find(({ file }) => file === (tab ? `${[tab, ...rest].join("/")}.md` : MAIN_PAGE));
  if (page) {
    const [body, sidebar] = [
      <Document key="body" volume={volume} page={page} at={at} />,
      <Contents key="sidebar" volume={volume} page={page} at={at} />,
    ];
    return { title: page.title, volume, tab: tabOf(page.file), body, sidebar };
  }
  if (tab === "run") {
    return { title: `${volume.title} stepper`, volume, tab, body: <Stepper volume={volume} query={query} /> };
  }
  if (tab === "vectors") {
    return { title: `${volume.title} vectors`, volume, tab, body: <Vectors volume={volume} query={query} /> };
  }
  const file = rest.join("/") || (volume.model.has("step.ts") ? "step.ts" : "index.ts");
  if (tab !== "model" || !volume.model.has(file)) return undefined;
  const body = <ModelFile volume={volume} file={file} at={at} />;
  return {
    title: `${volume.title} model: ${file}`,
    volume,
    tab,
    body,
    sidebar: <ModelFiles volume={volume} file={file} />,
  };
}

function ruleScreen(volume: Volume, id: string): Screen | undefined {
  const rule = volume.rules.get(id.toUpperCase());
  if (rule === undefined) return undefined;
  const sidebar = <Contents volume={volume} page={rule.page} at={rule.within.id} />;
  return {
    title: rule.id,
    volume,
    tab: tabOf(rule.page.file),
    body: <RulePage volume={volume} rule={rule} />,
    sidebar,
  };
}

export function screenOf(library: Library, route: Route): Screen {
  const [first] = route.path;
  if (first === undefined) return { title: "Specifications", body: <Home library={library} /> };
  if (first === "licences") return { title: "Licences", body: <Licences library={library} /> };
  if (first === "search") {
    return { title: "Search", body: <SearchResults library={library} words={route.query.get("q") ?? ""} /> };
  }
  const screens = library.volumes.map((volume) =>
    volume.name === first ? machineScreen(volume, route) : ruleScreen(volume, first),
  );
  return screens.find((screen) => screen !== undefined) ?? { title: "Not found", body: <NotFound name={first} /> };
}
