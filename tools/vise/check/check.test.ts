import { expect, test } from "vitest";
import { dialectNamed } from "../../../conformance/machines.ts";
import { vise } from "../../../conformance/vise/machine.ts";
import { vmspec } from "../../testing/vmspec.ts";
import { check } from "./index.ts";

/** `|` stands for a line break in a node's source. */
const filesOf = (texts) =>
  new Map(
    Object.entries(texts).map(([name, text]) => [
      name,
      Buffer.from(name.endsWith(".vis") ? `${text.replaceAll("|", "\n")}\n` : text),
    ]),
  );
const audit = (texts, options) =>
  check(filesOf(texts), { dialect: "manual", outputSize: 40, flagCount: 8, ...options });
const lastTurn = ({ witness }) => vise.onModel(witness.case, dialectNamed(vise, witness.dialect)).observed.turns.at(-1);

const BACK = 'MOUT 0 "Back"|HALT|INCMP 0 _|INCMP * .';
const APP = {
  "root.vis": 'MOUT 1 "Me"|HALT|INCMP 1 me|INCMP * .',
  root: "Welcome",
  "me.vis": `LOAD name 30|MAP name|${BACK}`,
  me: "Hi {{.name}}",
};

test("a screen that fits to the byte is cleared, and one byte more is found", () => {
  expect(audit(APP)).toMatchObject({ verdict: "holds", warnings: [] });
  const { findings } = audit({ ...APP, me_swa: "Hey {{.name}}" });
  expect(findings).toMatchObject([
    { kind: "screen-size", bytes: 41, language: "swa", file: "me.vis", line: 4, inputs: ["", "1"] },
  ]);
  expect(lastTurn(findings[0]).error).toBe("output-size");
});

test.for([
  ["missing-node", { "root.vis": "HALT|INCMP 1 me|INCMP 2 gone|INCMP * ." }, "root.vis:3", ["", "2"], "no-node"],
  ["missing-node", { "root.vis": "HALT|INCMP 1 me" }, "root.vis:2", ["", "x"], "no-node"],
  ["missing-node", { "root.vis": "HALT|INCMP 1 me|INCMP * _" }, "root.vis:3", ["", "x"], "no-node"],
  [
    "missing-template",
    { "root.vis": "HALT|INCMP 1 me|INCMP * bare", "bare.vis": BACK },
    "bare.vis:2",
    ["", "x"],
    "no-template",
  ],
  ["unmapped-symbol", { root_swa: "Karibu\n{{.name}}" }, "root_swa:2", [""], "no-symbol"],
  ["bad-template", { root_swa: "{{.name" }, "root_swa:1", [""], "bad-template"],
  ["no-route", { "me.vis": `LOAD name 9|MAP name|MOUT 7 "Lost"|${BACK}` }, "me.vis:3", ["", "1", "7"], undefined],
  [
    "endless-loop",
    { "root.vis": "HALT|INCMP 1 me|INCMP * ping", "ping.vis": "MOVE pong", "pong.vis": "MOVE _" },
    "ping.vis:1",
    ["", "x"],
    "fault",
  ],
  ["loaded-twice", { "root.vis": "LOAD name 5|HALT|INCMP * me" }, "me.vis:1", ["", "x"], "bad-code"],
])("finds %s (%#)", ([kind, changes, place, inputs, error]) => {
  const { findings } = audit({ ...APP, ...changes });
  expect(findings).toMatchObject([{ kind, inputs }]);
  expect(`${findings[0].file}:${findings[0].line}`).toBe(place);
  expect(lastTurn(findings[0]).error).toBe(error);
});

test.for([
  ["unreachable-node", { "spare.vis": BACK, spare: "Spare" }, "spare.vis:1"],
  ["duplicate-selector", { "root.vis": "HALT|INCMP 1 me|INCMP 1 .|INCMP * ." }, "root.vis:3"],
  ["orphaned-symbol", { "root.vis": "LOAD unused 1|HALT|INCMP * me" }, "root.vis:1"],
])("finds %s in the text", ([kind, changes, place]) => {
  expect(audit({ ...APP, ...changes }).findings.map((found) => `${found.kind} ${found.file}:${found.line}`)).toEqual([
    `${kind} ${place}`,
  ]);
});

test("a symbol that is in scope on one path only is found on the other, with the flag that leads there", () => {
  const { findings } = audit({
    "root.vis": "LOAD pin 1|MAP pin|CATCH me 9|HALT|INCMP * login",
    root: "{{.pin}}",
    "login.vis": "LOAD name 9|MOVE me",
    "me.vis": "MAP name|HALT|INCMP * ^",
    me: "{{.name}}",
  });
  expect(findings).toMatchObject([{ kind: "out-of-scope", file: "me.vis", line: 1, answers: ["pin sets flag 9"] }]);
});

test("a flag keeps its value until a function runs, so guarded moves are no loop", () => {
  const files = { "root.vis": "LOAD f 1|MAP f|CATCH me 8|HALT|INCMP * .", root: "{{.f}}", me: "Me" };
  expect(audit({ ...files, "me.vis": "CATCH _ 8 1|HALT|INCMP * ." }).verdict).toBe("holds");
  expect(audit({ ...files, "me.vis": "CATCH _ 8 0|HALT|INCMP * ." }).findings).toMatchObject([
    { kind: "endless-loop" },
  ]);
});

test("nodes that all lead to each other by name, on paths without end, get a verdict", () => {
  const names = ["root", ...Array.from({ length: 5 }, (_, index) => `node${index}`)];
  const source = `HALT|${names.map((name, index) => `INCMP ${index} ${name}`).join("|")}|INCMP * ^`;
  const files = Object.fromEntries(
    names.flatMap((name) => [
      [name, name],
      [`${name}.vis`, source],
    ]),
  );
  expect(audit(files).verdict).toBe("holds");
  expect(audit(files, { budget: 3 })).toMatchObject({ verdict: "undecided", undecided: [{ kind: "budget" }] });
});

test("the original's careless measure of browse entries is found on a full page", () => {
  const files = {
    "root.vis": "LOAD rows 0|MAP rows|MNEXT on 1|HALT|INCMP > 1|INCMP . *",
    root: "{{.rows}}",
    on_menu: "Further on",
  };
  const { findings } = audit(files, { dialect: "go-vise-0.3" });
  expect(findings).toMatchObject([{ kind: "page-size" }]);
  expect(lastTurn(findings[0]).error).toBe("output-size");
  expect(audit(files, { dialect: "go-vise-0.3", switches: { browseLabelsUnresolved: false } }).verdict).toBe("holds");
});

test("a character outside the GSM alphabet only warns", () => {
  expect(audit({ ...APP, root: "Café €5\nIt’s" })).toMatchObject({
    verdict: "holds",
    warnings: [
      { kind: "gsm-alphabet", file: "root", line: 2, message: expect.stringMatching(/has "’" \(U\+2019\), outside/u) },
    ],
  });
});

test("the command clears the example, and names the file when the screen is smaller", () => {
  const args = ["check", "vise", "examples/vise/growers", "--output-size"];
  expect(vmspec([...args, "160"]).status).toBe(0);
  const { status, stdout } = vmspec([...args, "40", "--format", "json"]);
  expect(JSON.parse(stdout).findings[0]).toMatchObject({
    file: expect.stringContaining("examples/vise/growers/"),
    witness: { machine: "vise" },
  });
  expect(status).toBe(1);
});
