import type { VNode } from "preact";
import { useErrorBoundary, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { messageOf } from "../../../spec/errors.ts";
import type { Library } from "./library.ts";
import { Masthead, Tabs } from "./masthead.tsx";
import { linkTo, type Route, readRoute } from "./routes.ts";
import { screenOf } from "./screens.tsx";

/** `count` tells one visit from the next. A `typed` one comes from the search box, which keeps the focus. */
type Visit = { readonly route: Route; readonly count: number; readonly typed: boolean };

const isNarrow = (): boolean => matchMedia("(max-width: 56rem)").matches;

function Guarded({ children }: { readonly children: VNode }): VNode {
  const [error] = useErrorBoundary();
  if (error === undefined) return children;
  return (
    <p class="problem" role="alert">
      The explorer could not show this: {messageOf(error)}
    </p>
  );
}

export function App({ library }: { readonly library: Library }): VNode {
  const [visit, setVisit] = useState<Visit>({ route: readRoute(location.hash), count: 0, typed: false });
  const main = useRef<HTMLElement>(null);
  const { title, body, volume, tab, sidebar } = useMemo(() => screenOf(library, visit.route), [library, visit]);
  const arrive = (typed: boolean): void =>
    setVisit(({ count }) => ({ route: readRoute(location.hash), count: count + 1, typed }));

  useLayoutEffect(() => {
    // A link to the place where we already are changes no address, but should still lead there.
    const revisit = ({ target }: MouseEvent): void => {
      if (target instanceof Element && target.closest("a")?.href === location.href) arrive(false);
    };
    addEventListener("hashchange", () => arrive(false));
    addEventListener("click", revisit);
    addEventListener("scrollend", () => history.replaceState({ scrollY }, ""));
  }, []);

  useLayoutEffect(() => {
    document.title = `${title} · vmspec`;
    const target = document.getElementById(visit.route.query.get("at") ?? "");
    if (!visit.typed && (visit.count > 0 || target)) (target ?? main.current)?.focus({ preventScroll: true });
    if (target && !history.state) target.scrollIntoView();
    else scrollTo(0, history.state?.scrollY ?? 0);
  }, [visit]);

  const searching = visit.route.path[0] === "search";
  const search = (q: string): void => {
    history[searching ? "replaceState" : "pushState"](null, "", linkTo(["search"], { q }));
    arrive(true);
  };

  return (
    <>
      <button type="button" class="skip" onClick={() => main.current?.focus()}>
        Skip to the content
      </button>
      <header>
        <Masthead
          library={library}
          volume={volume}
          words={searching ? (visit.route.query.get("q") ?? "") : ""}
          search={search}
        />
        {volume && <Tabs volume={volume} tab={tab} />}
      </header>
      <div class={sidebar ? "sheet with-sidebar" : "sheet"}>
        {sidebar && (
          <nav class="sidebar" aria-label="Contents">
            <details open={!isNarrow()} key={isNarrow() ? visit.count : title}>
              <summary>Contents</summary>
              {sidebar}
            </details>
          </nav>
        )}
        <main ref={main} tabIndex={-1}>
          <Guarded key={visit.count}>{body}</Guarded>
        </main>
      </div>
      <footer>
        <span>vmspec {library.version}</span>
        <a href={linkTo(["licences"])}>Licences</a>
      </footer>
    </>
  );
}
