import { describe, expect, test } from "vitest";
import { mishandledBytes, mishandledTexts } from "../../testing/damage.ts";
import { assemble, disassemble, prepare, readApp, readFlagFile } from "../index.ts";
import { parseTemplate } from "../template.ts";
import { readGettext } from "./gettext.ts";

const SHIPPED = "go-vise-0.3";
const filesOf = (files) =>
  new Map(
    Object.entries(files).map(([name, content]) => [
      name,
      typeof content === "string" ? new TextEncoder().encode(content) : content,
    ]),
  );
const read = (files, options) => readApp(filesOf(files), options);
const screen = async (files, options) => (await prepare(read(files, options).app, options).start().send("")).output;
const listing = (files, options) => disassemble(read(files, options).app.nodes.get("root")).trimEnd().split("\n");
const po = (entries) =>
  Object.entries(entries)
    .map(([id, text]) => `msgid "${id}"\nmsgstr "${text}"\n`)
    .join("\n");

describe("an app in the original's layout", () => {
  const files = {
    "root.vis": "LOAD news 20\nMAP news\nCATCH locked is_locked 1\n\nDOWN locked 1 lock\n",
    root: "Hi {{.news}}",
    root_swa: "Jambo {{.news}}",
    "locked.bin": Uint8Array.of(0, 7),
    lock_menu: "Lock",
    lock_menu_swa: "Funga",
    "news.txt.orig": "stale",
    "news.txt": "rain",
    "news_swa.txt": "mvua",
    "pp.csv": "flag,is_locked,9,why, and more\n",
  };

  test("runs in each language", async () => {
    expect([await screen(files), await screen(files, { language: "sw" })]).toEqual([
      "Hi rain\n1:Lock",
      "Jambo mvua\n1:Funga",
    ]);
  });

  test("keeps the file and line of everything", () => {
    const { app, nodes, textFiles } = read(files);
    expect(app).toMatchObject({ dialect: SHIPPED, flags: new Map([["is_locked", 9]]) });
    expect(nodes.get("root").instructions.map(({ line }) => line)).toEqual([1, 2, 3, 5, 5, 5]);
    expect(nodes.get("locked")).toMatchObject({ file: "locked.bin", instructions: [{ offset: 0, line: undefined }] });
    expect(textFiles.get("swa").templates.get("root")).toBe("root_swa");
  });

  test("reads alike as Windows saves it", async () => {
    const saved = (text) => new Uint8Array(Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"));
    const windows = Object.entries(files).map(([name, content]) => [
      name,
      name.endsWith(".bin") ? content : saved(content),
    ]);
    expect(read(Object.fromEntries(windows)).app).toEqual(read(files).app);
  });

  test("takes texts from gettext catalogues", async () => {
    const catalogued = {
      "root.vis": "DOWN root 1 go\n",
      "locale/eng/x-vise.po": po({ root: "Home" }),
      "locale/eng/x-vise_menu.po": po({ go: "Go on" }),
      "locale/swa/default.po": `${po({ Home: "Mwanzo" })}\n#, fuzzy\n${po({ "Go on": "?" })}`,
    };
    expect(await screen(catalogued, { language: "swa" })).toBe("Mwanzo\n1:Go on");
  });

  test("does not take a node for a translation", () => {
    expect([...read({ "set.vis": "HALT", "set_pin.vis": "HALT", set: "a", set_pin: "b" }).app.translations]).toEqual(
      [],
    );
  });

  test("warns where the original's assembler would say nothing", () => {
    const { app, warnings } = read(
      { "root.vis": "MOUT home 00\n", "silo.vis": "HALT\nINCMP silo 1a\n" },
      { dialect: SHIPPED },
    );
    expect(warnings.map(({ file, line }) => `${file}:${line}`)).toEqual(["root.vis:1", "silo.vis:2"]);
    expect(app.nodes.get("silo")).toEqual(assemble("HALT\nINCMP silo 1\n", { dialect: SHIPPED }));
    expect(() => read({ "root.vis": "LOAD aa\n" }, { dialect: SHIPPED })).toThrow(
      "root.vis:1: LOAD takes symbol, size",
    );
  });
});

test.for([
  ['MOUT 1 "go"', "manual"],
  ["MOUT go 1", SHIPPED],
  ["INCMP 1 silo", "manual"],
  ["INCMP silo 1", SHIPPED],
  ["INCMP _ b", SHIPPED],
  ["MSINK", SHIPPED],
  ["HALT", "manual"],
])("%s is %s, as source and as bytecode", ([source, dialect]) => {
  const { app } = read({ "root.vis": source });
  expect([app.dialect, read({ "root.bin": app.nodes.get("root") }).app.dialect]).toEqual([dialect, dialect]);
});

test("operands that read either way are not guessed at", () => {
  expect(() => read({ "root.vis": "INCMP yes silo" })).toThrow("name the dialect");
  expect(() => read({ "root.vis": "MOUT go 1\nMAP a-b" })).toThrow("root.vis:2");
});

describe("a whole app in manual", () => {
  const orphans = (files) => read(files).orphans.map(({ message }) => message);

  test("has its orphans found", () => {
    expect(orphans({ "root.vis": "LOAD aa 1\nMOVE silo", "silo.vis": "MAP aa", silo: "{{.aa}}" })).toEqual([]);
    expect(orphans({ "root.vis": "MAP aa\nMOVE silo", "silo.vis": "HALT\nLOAD aa 1", root: "{{.aa}}" })).toEqual([
      "root.vis:1: orphaned MAP: no LOAD aa has it in scope",
      "silo.vis:2: orphaned LOAD: no MAP aa is in its scope",
    ]);
    expect(orphans({ "root.vis": "LOAD aa 1\nMAP aa", root: "{{.aa}}", "sw:root": "Jambo" })).toEqual([
      "root.vis:2: orphaned MAP of aa: the template in swa does not use it",
    ]);
    expect(orphans({ "root.vis": "LOAD aa 0\nMAP aa\nMSEP", root: "{{.aa}}" })).toEqual([
      expect.stringContaining("MSEP"),
    ]);
  });

  test("gets default browse entries where a screen can have pages", () => {
    const sink = "LOAD aa 0\nMAP aa\n";
    expect(listing({ "root.vis": `${sink}UP 11 "b"\nINCMP p <` }).slice(2)).toEqual([
      ...['MOUT 11 "b"', "MSIZE 0 0", 'MNEXT 111 "Next"', 'MPREV p "Previous"'],
      ...["HALT", "INCMP 111 >", "INCMP 11 _", "INCMP p <"],
    ]);
    for (const rest of ["HALT", "HALT\nINCMP * amount"])
      expect(listing({ "root.vis": sink + rest }).join()).not.toContain("MNEXT");
  });

  test("pages a menu that is too long for the output size", async () => {
    const files = {
      "root.vis": 'DOWN a 1 "first entry"\nDOWN b 2 "second entry"',
      root: "T",
      "locale/sw/default.po": po({ Next: "Z" }),
    };
    expect(await screen(files, { outputSize: 30 })).toBe("T\n1:first entry\n2:second entry");
    expect(await screen(files, { outputSize: 29, language: "sw" })).toBe("T\n1:first entry\n11:Z");
  });
});

test("a flag file reads as spreadsheets save it, and says what is wrong", () => {
  expect(readFlagFile('type;name;number\r\n\r\n"flag"; "one" ;8\r\nＦＬＡＧ.;two;9;"a; b"')).toEqual(
    new Map([
      ["one", 8],
      ["two", 9],
    ]),
  );
  expect(() => readFlagFile("flag,one,8\nflag,two,7")).toThrow("line 2: two needs a number from 8");
  expect(() => readFlagFile("flag,one,8\nflag,one,9")).toThrow("line 2: one is already flag 8");
});

test("a catalogue with a broken line is refused", () => {
  expect(() => readGettext('msgid "a"\nmsgstr b"')).toThrow("line 2");
});

const SOURCES = {
  manual: 'LOAD aa 0 # why\nMAP aa\nCATCH silo 8\nMSIZE 9 1\nDOWN silo 00 "It\'s \\"é\\""\nMSEP\nNEXT 11 "more"\n',
  [SHIPPED]: "LOAD aa 0 # why\nMAP aa\nCATCH silo 8 1\nMSINK\nDOWN silo 1 go\nNEXT 11 more\nINCMP . *\n",
};

describe.for(Object.entries(SOURCES))("%s", ([dialect, source]) => {
  const code = assemble(source, { dialect });

  test("disassembly assembles to the same bytes", () => {
    expect(assemble(disassemble(code, { dialect }), { dialect })).toEqual(code);
  });

  test("damaged source and bytecode are refused clearly", async () => {
    expect(await mishandledTexts((text) => assemble(text, { dialect }), [source], { runs: 200 })).toEqual([]);
    expect(await mishandledTexts((text) => read({ "root.vis": text }), [source], { runs: 200 })).toEqual([]);
    const run = (bytes) => disassemble(bytes, { dialect }) && screen({ "root.bin": bytes });
    expect(await mishandledBytes(run, [code], { runs: 200 })).toEqual([]);
  });
});

test.for([
  ["flag files", readFlagFile, 'flag,one,8,"why, then"\nflag,two,9\n'],
  ["catalogues", readGettext, `# why\n${po({ "": "Language: sw\\n", a: "b\\n" })}"more"\n`],
  ["templates", parseTemplate, 'Hi {{.who}} {{- /* why */ -}} {{"s"}}\n{{ $.a.b }}'],
])("damaged %s are refused clearly", async ([, reader, sample]) => {
  expect(await mishandledTexts(reader, [sample], { runs: 150 })).toEqual([]);
});

test("fuzzy and obsolete translations are left out, also without blank lines between entries", () => {
  const catalogue =
    'msgid "a"\nmsgstr "1"\n#~ msgid "b"\n#~ msgstr "2"\n#, fuzzy\nmsgid "c"\nmsgstr "3"\nmsgid "d"\nmsgstr "4"';
  expect([...readGettext(catalogue).keys()]).toEqual(["a", "d"]);
});
