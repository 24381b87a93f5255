/* Serves the adapter protocol (docs/protocol.md) for the interpreter in grunt.c. */
#define _POSIX_C_SOURCE 200809L

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "grunt.h"
#include "json.h"

enum { MOST = UINT16_MAX };

static const char *const MNEMONICS[] = {
  [ADD] = "ADD", "AND", "CALL", "DUP", "EQ", "FLUSH", "GT", "HALT", "JMPIF", "LT", "NOT",
  "OR", "OUTPUT", "POP", "PUSHB", "PUSHN", "PUSHS", "INPUT", "RETURN", "REWIND", "ROLL", "SUB",
};

static bool read_value(json text, enum type type, struct value *value) {
  *value = (struct value){type, json_is(text, "true")};
  if (type == BOOLEAN) return value->bits || json_is(text, "false");
  return json_whole(text, type == NUMBER ? UINT32_MAX : MOST, &value->bits);
}

/* A literal has the type that its instruction expects, unless it names one, as in {"num": 1}. */
static bool read_literal(json text, enum type expected, struct value *literal) {
  static const char *const NAMES[] = {[BOOLEAN] = "bool", [NUMBER] = "num", [STRING] = "str", [ADDRESS] = "pc"};
  for (enum type type = BOOLEAN; type <= ADDRESS; type++) {
    json typed = json_field(text, NAMES[type]);
    if (typed) return read_value(typed, type, literal);
  }
  return read_value(text, expected, literal);
}

static bool read_instruction(json text, struct instruction *instruction) {
  json op = json_first(text), operand = json_next(op);
  uint32_t opcode = ADD;
  while (opcode <= SUB && !json_is_text(op, MNEMONICS[opcode])) opcode++;
  if (opcode > SUB && !json_whole(op, MOST, &opcode)) return false;
  *instruction = (struct instruction){(uint16_t)opcode, {NUMBER, 0}};
  switch (opcode) {
    case PUSHB: return read_literal(operand, BOOLEAN, &instruction->operand);
    case PUSHN: return read_literal(operand, NUMBER, &instruction->operand);
    case PUSHS: return read_literal(operand, STRING, &instruction->operand);
    case CALL: case JMPIF: return read_literal(operand, ADDRESS, &instruction->operand);
    case AND: case DUP: case EQ: case INPUT: case OR: case POP: case REWIND: case ROLL:
      return json_whole(operand, MOST, &instruction->operand.bits);
    default: return true;
  }
}

/* Gives NULL, or what is wrong with the case. Its strings are decoded into `room`, which is as long as the request. */
static const char *read_case(json subject, char *room, struct job *job) {
  static struct instruction program[MOST];
  static const char *strings[MOST];
  static uint8_t input[MOST];
  json instructions = json_field(subject, "program"), hex = json_field(subject, "input");
  job->program = program;
  job->strings = strings;
  job->input = input;

  if (!instructions || *instructions != '[') return "the case has no program";
  for (json item = json_first(instructions); item; item = json_next(item)) {
    if (job->program_length == MOST || !read_instruction(item, &program[job->program_length++])) return "bad program";
  }
  for (json item = json_first(json_field(subject, "strings")); item; item = json_next(item)) {
    if (job->string_count == MOST || !json_ascii(item, room)) return "bad strings";
    strings[job->string_count++] = room;
    room += strlen(room) + 1;
  }
  if (!hex) return NULL;
  if (!json_ascii(hex, room) || room[strspn(room, "0123456789abcdef")] || strlen(room) % 2) return "bad input";
  for (; *room; room += 2) {
    if (job->input_length == MOST) return "bad input";
    input[job->input_length++] = (uint8_t)strtol((char[]){room[0], room[1], '\0'}, NULL, 16);
  }
  return NULL;
}

static void ignore_event(void *context, uint32_t type, uint32_t id, const char *message) {
  (void)context, (void)type, (void)id, (void)message;
}

static void print_event(void *context, uint32_t type, uint32_t id, const char *message) {
  size_t *printed = context;
  printf("%s{\"type\":%" PRIu32 ",\"id\":%" PRIu32 ",\"message\":", (*printed)++ ? "," : "", type, id);
  json_write_text(stdout, message);
  putchar('}');
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static void print_timing(struct job job, uint32_t runs) {
  double began = now();
  job.on_event = ignore_event;
  while (runs-- > 0) grunt_run(&job);
  printf("\"seconds\":%.9f,", now() - began);
}

static void print_observed(struct job job) {
  size_t printed = 0;
  job.on_event = print_event;
  job.context = &printed;
  printf("\"observed\":{\"events\":[");
  struct outcome outcome = grunt_run(&job);
  printf("],\"status\":%d", (int)outcome.status);
  if (outcome.status >= INVALID_ARGUMENT) printf(",\"pc\":%" PRIu32, outcome.pc);
  putchar('}');
}

/* Prints the fields of a reply that follow its id. */
static void answer(json request, char *room) {
  json dialect = json_field(request, "dialect");
  struct job job = {.v_spells = json_is_text(dialect, "v-spells")};
  const char *problem;
  uint32_t runs;
  if (!json_is_text(json_field(request, "machine"), "grunt") || !(job.v_spells || json_is_text(dialect, "manual"))) {
    printf("\"unsupported\":\"only Grunt, as manual or v-spells\"");
  } else if ((problem = read_case(json_field(request, "case"), room, &job))) {
    printf("\"error\":\"%s\"", problem);
  } else {
    if (json_whole(json_field(request, "repeat"), UINT32_MAX, &runs)) print_timing(job, runs);
    print_observed(job);
  }
}

int main(void) {
  char *line = NULL;
  size_t size = 0;
  while (getline(&line, &size, stdin) > 0) {
    json request = json_parse(line), id = json_field(request, "id");
    char *room = malloc(size);
    if (!room) return EXIT_FAILURE;
    if (id && *id == '"') {
      printf("{\"id\":");
      json_copy(stdout, id);
      putchar(',');
      answer(request, room);
      puts("}");
    } else puts("{\"id\":null,\"error\":\"not a request\"}");
    fflush(stdout); /* Without this the reply would stay in the buffer, and the runner would report a hang. */
    free(room);
  }
  free(line);
  return EXIT_SUCCESS;
}
