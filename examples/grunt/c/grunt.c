/* Each function makes its checks in the order of the specification's rules. */
#include "grunt.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { STACK_SIZE = 32, MESSAGE_SIZE = 122 };

struct machine {
  const struct job *job;
  uint32_t pc, next_pc;
  struct value stack[STACK_SIZE];
  uint32_t calls[STACK_SIZE];
  size_t depth, call_depth, cursor;
  char message[MESSAGE_SIZE];
};

#define TRY(action)                        \
  do {                                     \
    enum status status = (action);         \
    if (status != RUNNING) return status;  \
  } while (0)

static bool has_room(const struct machine *m, size_t count) {
  size_t frames = m->job->v_spells ? m->call_depth : 0; /* sharedStack */
  return m->depth + frames + count <= STACK_SIZE;
}

static enum status push(struct machine *m, enum type type, uint32_t bits) {
  if (!has_room(m, 1)) return OUT_OF_BOUNDS;
  m->stack[m->depth++] = (struct value){type, bits};
  return RUNNING;
}

static enum status take(struct machine *m, enum type type, uint32_t *bits) {
  if (m->depth == 0) return OUT_OF_BOUNDS;
  if (m->stack[m->depth - 1].type != type) return INVALID_ARGUMENT;
  *bits = m->stack[--m->depth].bits;
  return RUNNING;
}

static enum status push_literal(struct machine *m, enum type type, struct value literal) {
  return literal.type == type ? push(m, type, literal.bits) : INVALID_LITERAL;
}

static enum status calculate(struct machine *m, enum opcode opcode) {
  uint32_t x, y;
  TRY(take(m, NUMBER, &y));
  TRY(take(m, NUMBER, &x));
  if (opcode == ADD) return y > UINT32_MAX - x ? OUT_OF_BOUNDS : push(m, NUMBER, x + y);
  if (opcode == SUB) return y > x ? OUT_OF_BOUNDS : push(m, NUMBER, x - y);
  return push(m, BOOLEAN, opcode == LT ? x < y : x > y);
}

/* EQ, AND and OR. All three follow from the top value, and from whether the others equal it. */
static enum status combine(struct machine *m, enum opcode opcode, uint32_t count) {
  enum type type = opcode == EQ ? NUMBER : BOOLEAN;
  uint32_t top, other;
  bool same = true;
  if (count < 2) return INVALID_LITERAL;
  TRY(take(m, type, &top));
  while (--count > 0) {
    TRY(take(m, type, &other));
    same = same && other == top;
  }
  return push(m, BOOLEAN, opcode == EQ ? same : opcode == AND ? same && top : !same || top);
}

static enum status negate(struct machine *m) {
  uint32_t a;
  TRY(take(m, BOOLEAN, &a));
  return push(m, BOOLEAN, !a);
}

static enum status duplicate(struct machine *m, uint32_t count) {
  if (count == 0) return INVALID_LITERAL;
  if (m->depth < count || !has_room(m, count)) return OUT_OF_BOUNDS;
  memcpy(m->stack + m->depth, m->stack + m->depth - count, count * sizeof(struct value));
  m->depth += count;
  return RUNNING;
}

static enum status pop(struct machine *m, uint32_t count) {
  if (count == 0) return INVALID_LITERAL;
  if (m->depth < count) return OUT_OF_BOUNDS;
  m->depth -= count;
  return RUNNING;
}

static enum status roll(struct machine *m, uint32_t count) {
  if (m->job->v_spells && count < 2) return INVALID_LITERAL; /* shortRollsRefused */
  if (count == 0) return RUNNING;
  if (m->depth < count) return OUT_OF_BOUNDS;
  struct value *lowest = m->stack + m->depth - count, top = lowest[count - 1];
  memmove(lowest + 1, lowest, (count - 1) * sizeof(struct value));
  *lowest = top;
  return RUNNING;
}

static enum status call(struct machine *m, struct value literal) {
  if (literal.type != ADDRESS) return INVALID_LITERAL;
  if (literal.bits <= m->pc) return NO_LOOPS;
  if (m->job->v_spells ? !has_room(m, 1) : m->call_depth == STACK_SIZE) return OUT_OF_BOUNDS;
  m->calls[m->call_depth++] = m->pc + 1;
  m->next_pc = literal.bits;
  return RUNNING;
}

static enum status return_from_call(struct machine *m) {
  if (m->call_depth == 0) return OUT_OF_BOUNDS;
  m->next_pc = m->calls[--m->call_depth];
  return RUNNING;
}

static enum status jump_if(struct machine *m, struct value literal) {
  bool v_spells = m->job->v_spells;
  uint32_t taken, target = literal.bits + (v_spells ? m->pc : 0); /* relativeJumps */
  if (literal.type != ADDRESS) return INVALID_LITERAL;
  if (v_spells && target < m->pc + 2) return INVALID_LITERAL; /* shortJumpsRefused */
  TRY(take(m, BOOLEAN, &taken));
  if (!taken) return RUNNING;
  if (target <= m->pc) return NO_LOOPS;
  if (v_spells && target >= UINT16_MAX) return NO_PROGRAM; /* farJumpsFailEarly */
  m->next_pc = target;
  return RUNNING;
}

static enum status halt(struct machine *m) {
  uint32_t accepted;
  TRY(take(m, BOOLEAN, &accepted));
  return accepted ? HALT_TRUE : HALT_FALSE;
}

static enum status input(struct machine *m, uint32_t width) {
  uint32_t number = 0;
  if (width != 1 && width != 2 && width != 4) return INVALID_LITERAL;
  if (m->job->input_length - m->cursor < width) return OUT_OF_BOUNDS;
  for (uint32_t i = 0; i < width; i++) number |= (uint32_t)m->job->input[m->cursor++] << (8 * i);
  return push(m, NUMBER, number);
}

static enum status rewind_input(struct machine *m, uint32_t count) {
  if (count > m->cursor) return OUT_OF_BOUNDS;
  m->cursor = count == 0 ? 0 : m->cursor - count;
  return RUNNING;
}

static enum status output(struct machine *m) {
  static const char *const WORDS[2][2] = {{"False", "True"}, {"false", "true"}}; /* lowerCaseBooleans */
  char digits[sizeof "4294967295"];
  const char *text = digits;
  if (m->depth == 0) return OUT_OF_BOUNDS;
  struct value top = m->stack[--m->depth];
  if (top.type == BOOLEAN) text = WORDS[m->job->v_spells][top.bits];
  else if (top.type == NUMBER) snprintf(digits, sizeof digits, "%" PRIu32, top.bits);
  else if (top.bits < m->job->string_count) text = m->job->strings[top.bits];
  else return INVALID_LITERAL;

  size_t used = strlen(m->message), length = strlen(text);
  if (m->job->v_spells) length %= 65536; /* stringLengthWraps */
  if (used + length >= MESSAGE_SIZE) return OUT_OF_BOUNDS;
  memcpy(m->message + used, text, length);
  m->message[used + length] = '\0';
  return RUNNING;
}

static enum status flush(struct machine *m) {
  const struct job *job = m->job;
  uint32_t below, top;
  TRY(take(m, NUMBER, &top));
  TRY(take(m, NUMBER, &below));
  if (job->v_spells) job->on_event(job->context, top & 0xffff, below & 0xffff, m->message); /* eventTypeOnTop, narrowEvents */
  else job->on_event(job->context, below, top, m->message);
  m->message[0] = '\0';
  return RUNNING;
}

static enum status step(struct machine *m) {
  if (m->pc >= m->job->program_length) return NO_PROGRAM;
  uint16_t opcode = m->job->program[m->pc].opcode;
  struct value operand = m->job->program[m->pc].operand;
  m->next_pc = m->pc + 1;
  switch (opcode) {
    case ADD: case SUB: case LT: case GT: return calculate(m, opcode);
    case EQ: case AND: case OR: return combine(m, opcode, operand.bits);
    case NOT: return negate(m);
    case PUSHB: return push_literal(m, BOOLEAN, operand);
    case PUSHN: return push_literal(m, NUMBER, operand);
    case PUSHS: return push_literal(m, STRING, operand);
    case DUP: return duplicate(m, operand.bits);
    case POP: return pop(m, operand.bits);
    case ROLL: return roll(m, operand.bits);
    case CALL: return call(m, operand);
    case RETURN: return return_from_call(m);
    case JMPIF: return jump_if(m, operand);
    case HALT: return halt(m);
    case INPUT: return input(m, operand.bits);
    case REWIND: return rewind_input(m, operand.bits);
    case OUTPUT: return output(m);
    case FLUSH: return flush(m);
    default: return INVALID_OPCODE;
  }
}

struct outcome grunt_run(const struct job *job) {
  struct machine m = {.job = job};
  enum status status;
  while ((status = step(&m)) == RUNNING) m.pc = m.next_pc;
  return (struct outcome){status, m.pc};
}
