/** The fixed parts of native C. In all of its templates, `$` stands for the prefix of names and `@` for it in capitals. */
import { STATUS } from "../../../spec/grunt/outcome.ts";
import { quote } from "../../text/tokens.ts";
import { type Code, TAG } from "../decode.ts";

const hex = (status: number): string => `0x${status.toString(16).padStart(2, "0")}`;

export const statusName = (status: number): string =>
  `@_${Object.entries(STATUS).find(([, code]) => code === status)?.[0]}`;

/** The arguments of `print_text`. The two marks are escaped, so that a string's own are not taken for the prefix. */
export function textArguments(text: string, { config }: Code): string {
  if (text.length >= config.limits.message) return `"" /* too long to print */, ${config.limits.message}`;
  return `${quote(text).replaceAll("$", "\\044").replaceAll("@", "\\100")}, ${text.length}`;
}

export const SIGNATURE = "int $_run(const uint8_t *table, size_t size, $_send *send, void *context, uint32_t *pc)";

export const declarations = ({ config }: Code): string => `#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum {
${Object.values(STATUS)
  .map((status) => `  ${statusName(status)} = ${hex(status)}`)
  .join(",\n")}
};

/* Takes one event. The message ends in a NUL, and lasts only until this returns. */
typedef void $_send(void *context, uint32_t type, uint32_t id, const char *message);

/* Validates a table, and returns the status. After an error, *pc is the failing address. send and pc may be NULL. */
${SIGNATURE};

typedef struct {
  const uint8_t *table;
  size_t size, cursor, length;
  $_send *send;
  void *context;
  int status;
  uint32_t pc;
  char message[${config.limits.message}];
} $_machine;

/* A routine returns the number of its exit, one per height that it can leave the stack at, or this. */
enum { @_STOPPED = -1 };`;

const stop = `static int $_stop($_machine *m, uint32_t pc, int status) {
  m->pc = pc;
  m->status = status;
  return @_STOPPED;
}`;

function reader(width: number, { config }: Code): string {
  const bytes = Array.from({ length: width }, (_, i) => {
    const shift = 8 * (config.byteOrder === "big" ? width - 1 - i : i);
    return shift === 0 ? `at[${i}]` : `(uint32_t)at[${i}] << ${shift}`;
  });
  return `static uint32_t $_read${8 * width}($_machine *m) {
  const uint8_t *at = m->table + m->cursor;
  m->cursor += ${width};
  return ${bytes.join(" | ")};
}`;
}

const printText = `static bool $_print_text($_machine *m, uint32_t pc, const char *text, size_t length) {
  if (length >= sizeof m->message - m->length) {
    $_stop(m, pc, @_OUT_OF_BOUNDS);
    return false;
  }
  memcpy(m->message + m->length, text, length);
  m->length += length;
  return true;
}`;

const POWERS_OF_TEN: readonly number[] = Array.from({ length: 9 }, (_, i) => 10 ** (9 - i));

const printNumber = `static bool $_print_number($_machine *m, uint32_t pc, uint32_t n) {
  char digits[10];
  size_t length = 0;
${POWERS_OF_TEN.map((power) => `  if (n >= ${power}u) digits[length++] = (char)('0' + n / ${power}u % 10u);`).join("\n")}
  digits[length++] = (char)('0' + n % 10u);
  return $_print_text(m, pc, digits, length);
}`;

const printBoolean = ({ booleans: [no, yes] }: Code): string =>
  `static bool $_print_boolean($_machine *m, uint32_t pc, uint32_t b) {
  return b ? $_print_text(m, pc, "${yes}", ${yes.length}) : $_print_text(m, pc, "${no}", ${no.length});
}`;

const printString = (code: Code): string => `static bool $_print_string($_machine *m, uint32_t pc, uint32_t index) {
  switch (index) {
${code.strings.map((text, i) => `  case ${i}: return $_print_text(m, pc, ${textArguments(text, code)});\n`).join("")}\
  default: $_stop(m, pc, @_INVALID_LITERAL); return false;
  }
}`;

const printAny = `static bool $_print_any($_machine *m, uint32_t pc, uint32_t tag, uint32_t value) {
  if (tag == ${TAG.bool}u) return $_print_boolean(m, pc, value);
  return tag == ${TAG.num}u ? $_print_number(m, pc, value) : $_print_string(m, pc, value);
}`;

function flush({ config }: Code): string {
  const mask = config.switches.narrowEvents ? " & 0xffffu" : "";
  return `static void $_flush($_machine *m, uint32_t type, uint32_t id) {
  m->message[m->length] = '\\0';
  m->length = 0;
  if (m->send != NULL) m->send(m->context, type${mask}, id${mask}, m->message);
}`;
}

/** The helpers that `body` needs, because compilers warn of the others. Each comes after those that it calls. */
export function helpersFor(body: string, code: Code): string[] {
  const helpers = {
    stop,
    read8: reader(1, code),
    read16: reader(2, code),
    read32: reader(4, code),
    print_text: printText,
    print_number: printNumber,
    print_boolean: printBoolean(code),
    print_string: printString(code),
    print_any: printAny,
    flush: flush(code),
  };
  const needed: string[] = [];
  for (const [name, helper] of Object.entries(helpers).reverse()) {
    if ([body, ...needed].some((caller) => caller.includes(`$_${name}(`))) needed.unshift(helper);
  }
  return needed;
}
