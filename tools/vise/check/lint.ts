/** What an app's text shows without a run. */

import { findOrphans } from "../../../impl/vise/app/orphans.ts";
import type { AppSource } from "../../../impl/vise/app/read-app.ts";
import { CATCH_NODE } from "../../../spec/vise/app.ts";
import { type Listing, namedTargetOf, placeOf, type Site } from "./listing.ts";
import { missingNodeKey } from "./routes.ts";
import type { Suspects } from "./suspects.ts";

function lintNodes({ app, nodes }: AppSource, listing: Listing, root: string, suspects: Suspects): void {
  if (!app.nodes.has(root)) {
    suspects.convict(missingNodeKey(root), { kind: "missing-node", message: `there is no root node ${root}` });
    return;
  }
  const reachable = listing.below(root);
  for (const [node, { file }] of nodes) {
    if (reachable.has(node) || node === CATCH_NODE) continue;
    suspects.convict(`unreachable ${node}`, {
      kind: "unreachable-node",
      message: `nothing leads from ${root} to ${node}`,
      node,
      file,
      line: listing.of(node)[0]?.line,
    });
  }
  for (const site of listing.sites) {
    const target = namedTargetOf(site);
    if (site.damage)
      suspects.convict(`bad-code ${site.id}`, { kind: "bad-code", message: site.damage, ...placeOf(site) });
    if (target === undefined || app.nodes.has(target)) continue;
    suspects.convict(missingNodeKey(target, site), {
      kind: "missing-node",
      message: `there is no node ${target}`,
      ...placeOf(site),
    });
  }
}

function lintSelectors(sites: readonly Site[], suspects: Suspects): void {
  const seen = new Map<string, Site>();
  for (const site of sites) {
    const { instruction } = site;
    if (instruction?.op === "HALT") seen.clear();
    if (!instruction || !("selector" in instruction)) continue;
    const use = `${instruction.op === "INCMP" ? "route" : "menu entry"} for ${instruction.selector}`;
    const first = seen.get(use);
    if (first === undefined) seen.set(use, site);
    else {
      const message = `a second ${use}${first.line === undefined ? "" : `; the first is on line ${first.line}`}`;
      suspects.convict(`duplicate ${site.id}`, { kind: "duplicate-selector", message, ...placeOf(site) });
    }
  }
}

/** The manual forbids orphans. Apps for the original load symbols for their side effects, so there they only warn. */
function lintOrphans({ app, nodes, orphans }: AppSource, suspects: Suspects): void {
  if (app.dialect === "manual") {
    for (const { message: key, reason, file, line } of orphans)
      suspects.convict(key, { kind: "orphaned-symbol", message: reason, file, line });
    return;
  }
  const found = findOrphans(app, new Map([...nodes].map(([node, { instructions }]) => [node, instructions])));
  const unshown = found.flatMap((orphan) => {
    const symbol = /^orphaned LOAD: no MAP (\S+)/u.exec(orphan.reason)?.[1];
    const { message: key, reason, file, line } = orphan;
    if (symbol === undefined) suspects.warnings.set(key, { kind: "orphaned-symbol", message: reason, file, line });
    return symbol === undefined ? [] : [{ symbol, file, line }];
  });
  const [first] = unshown;
  if (first === undefined) return;
  const message = `orphaned LOAD: loaded and never named by a MAP in scope: ${[...new Set(unshown.map(({ symbol }) => symbol))].join(", ")}`;
  suspects.warnings.set("orphaned loads", { kind: "orphaned-symbol", message, file: first.file, line: first.line });
}

export function lint(source: AppSource, listing: Listing, root: string, suspects: Suspects): void {
  lintNodes(source, listing, root, suspects);
  for (const node of source.nodes.keys()) lintSelectors(listing.of(node), suspects);
  lintOrphans(source, suspects);
}
