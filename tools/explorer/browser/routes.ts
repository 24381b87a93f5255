/** Every place has a link. All of it is in the fragment, so it works from a file and is sent to no server. */
export type Route = { readonly path: readonly string[]; readonly query: URLSearchParams };

export type Query = Readonly<Record<string, string | number | undefined>>;

export function readRoute(hash: string): Route {
  const [path = "", query = ""] = hash.replace(/^#/u, "").split(/\?(.*)/su);
  return { path: path.split("/").filter((part) => part !== ""), query: new URLSearchParams(query) };
}

export function linkTo(path: readonly string[], query: Query = {}): string {
  const pairs = Object.entries(query).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]]));
  const parameters = new URLSearchParams(pairs).toString().replaceAll("%2F", "/");
  return `#/${path.join("/")}${parameters === "" ? "" : `?${parameters}`}`;
}

export const ruleLink = (id: string): string => `#${id}`;

export const MAIN_PAGE = "README.md";

/** `at` is the id of a heading or a rule on the page. */
export const pageLink = (machine: string, file: string, at?: string): string =>
  linkTo(file === MAIN_PAGE ? [machine] : [machine, file.replace(/\.md$/u, "")], { at });

export const modelLink = (machine: string, file: string, line?: number): string =>
  linkTo([machine, "model", file], { at: line === undefined ? undefined : `L${line}` });

export const runLink = (machine: string, query?: Query): string => linkTo([machine, "run"], query);
