/** Lists what programs may rely on, from the built declarations and the commands' help, so that a break shows in a diff. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { packagePath } from "../../conformance/package-files.ts";
import manifest from "../../package.json" with { type: "json" };

export const API_LISTING = "docs/public-api.txt";

type Declaration = { readonly file: string; readonly name: string; readonly text: string };

const DECLARED_NAME = /^(?:export )?(?:declare )?(?:abstract )?(?:type|interface|const|function|class) (\w+)/u;
const LINK = /^(?:import|export) (?:type )?\{([^}]*)\} from "(\.[^"]*)\.[jt]s";/u;

/** The compiler starts each statement of a declaration file at the margin, and indents all the rest but closing brackets. */
const statementsOf = (file: string): string[] =>
  readFileSync(file, "utf8")
    .replace(/^ *\/\*\*[\s\S]*?\*\/\n/gmu, "")
    .split(/\n(?=[a-z])/u)
    .map((statement) => statement.trim());

/** The names that an import or export binds, each with its name in the other file. */
function bindingsOf(statement: string): [local: string, original: string][] {
  const list = LINK.exec(statement)?.[1] ?? "";
  return [...list.matchAll(/(?:type )?(\w+)(?: as (\w+))?/gu)].map(([, name = "", alias]) => [alias ?? name, name]);
}

function declarationsOf(file: string, name: string): Declaration[] {
  return statementsOf(file).flatMap((statement) => {
    if (DECLARED_NAME.exec(statement)?.[1] === name) {
      return [{ file, name, text: statement.replace(/^(?:export )?(?:declare )?/u, "") }];
    }
    const original = bindingsOf(statement).find(([local]) => local === name)?.[1];
    return original ? declarationsOf(join(dirname(file), `${LINK.exec(statement)?.[2]}.d.ts`), original) : [];
  });
}

function exportedNames(file: string): string[] {
  return statementsOf(file)
    .filter((statement) => statement.startsWith("export "))
    .flatMap((statement) => {
      if (statement.startsWith("export *")) throw new Error(`${file} must name each of its exports`);
      return DECLARED_NAME.exec(statement)?.[1] ?? bindingsOf(statement).map(([local]) => local);
    });
}

/** The declarations of this package that another one mentions. */
function mentionedBy({ file, text }: Declaration): Declaration[] {
  const withoutNoise = text.replace(/"[^"\n]*"|\b\w+\??(?=:)/gu, "");
  const local = [...new Set(withoutNoise.match(/(?<![.\w])[A-Za-z]\w*/gu))].flatMap((name) =>
    declarationsOf(file, name),
  );
  const imported = [...text.matchAll(/import\("(\.[^"]*)\.[jt]s"\)\.(\w+)/gu)].flatMap(([, path, name = ""]) =>
    declarationsOf(join(dirname(file), `${path}.d.ts`), name),
  );
  return [...local, ...imported];
}

/** Each subpath's names, then every declaration that they lead to and that no earlier subpath has shown. */
function library(): string[] {
  const shown = new Set<string>();
  const entries = Object.entries<string>(manifest.exports).filter(([, target]) => target.endsWith(".js"));
  return entries.flatMap(([subpath, target]) => {
    const file = packagePath(target.replace(/\.js$/u, ".d.ts"));
    const names = [...new Set(exportedNames(file))].sort();
    const queue = names.flatMap((name) => declarationsOf(file, name));
    const texts: string[] = [];
    for (const declaration of queue) {
      const key = `${declaration.file} ${declaration.text}`;
      if (shown.has(key)) continue;
      shown.add(key);
      texts.push(declaration.text);
      queue.push(...mentionedBy(declaration));
    }
    return [`## vmspec${subpath.slice(1)}`, "", ...names.map((name) => `export ${name}`), "", ...texts.sort(), ""];
  });
}

const helpOf = (path: readonly string[]): string =>
  execFileSync(process.execPath, [packagePath(manifest.bin.vmspec), ...path, "--help"], { encoding: "utf8" });

/** The first column of a section of a help page. */
function column(help: string, section: string): string[] {
  const rows = new RegExp(`^${section}\\n((?:  .*\\n)*)`, "mu").exec(help)?.[1] ?? "";
  return rows.split("\n").flatMap((row) => {
    const choices = /\(choices: [^)]*\)/u.exec(row)?.[0];
    return row === "" ? [] : [[row.trim().split(/ {2,}/u)[0], choices].join(" ").trim()];
  });
}

function commands(path: readonly string[]): string[] {
  const help = helpOf(path);
  if (!/^EXAMPLES\n {2}\S/mu.test(help)) throw new Error(`vmspec ${path.join(" ")} --help has no example`);
  const members = column(help, "SUBCOMMANDS");
  if (members.length > 0) return members.flatMap((name) => commands([...path, name]));
  return [...column(help, "USAGE"), ...column(help, "FLAGS").map((flag) => `    ${flag}`)];
}

export const publicApi = (): string =>
  ["# The public API. Written by `npm run api`.", "", "## Commands", "", ...commands([]), "", ...library()].join("\n");
