/* A Grunt interpreter, written from spec/grunt/README.md. It knows nothing of the adapter protocol. */
#ifndef GRUNT_H
#define GRUNT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum opcode {
  ADD = 1, AND, CALL, DUP, EQ, FLUSH, GT, HALT, JMPIF, LT, NOT,
  OR, OUTPUT, POP, PUSHB, PUSHN, PUSHS, INPUT, RETURN, REWIND, ROLL, SUB
};

enum status {
  RUNNING, HALT_TRUE, HALT_FALSE,
  INVALID_ARGUMENT = 0x12, INVALID_LITERAL, INVALID_OPCODE, NO_LOOPS, NO_PROGRAM, OUT_OF_BOUNDS
};

enum type { BOOLEAN, NUMBER, STRING, ADDRESS };

struct value {
  enum type type;
  uint32_t bits;
};

struct instruction {
  uint16_t opcode;
  struct value operand; /* A count is a NUMBER. */
};

struct job {
  bool v_spells; /* Turns on every switch of spec/grunt/errata.md. */
  const struct instruction *program;
  size_t program_length;
  const char *const *strings;
  size_t string_count;
  const uint8_t *input;
  size_t input_length;
  void (*on_event)(void *context, uint32_t type, uint32_t id, const char *message);
  void *context;
};

struct outcome {
  enum status status;
  uint32_t pc; /* Of the step that ended the run. */
};

struct outcome grunt_run(const struct job *job);

#endif
