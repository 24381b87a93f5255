#include "json.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DEPTH = 64 };

static const char ESCAPES[] = "\"\\/bfnrt", ESCAPED[] = "\"\\/\b\f\n\r\t";

static const char *after_space(const char *p) { return p + strspn(p, " \t\r\n"); }

static bool is_unicode_escape(const char *p) {
  for (int i = 1; i <= 4; i++) {
    if (!isxdigit((unsigned char)p[i])) return false;
  }
  return true;
}

static const char *after_string(const char *p) {
  if (*p != '"') return NULL;
  for (p++; *p != '"'; p++) {
    if ((unsigned char)*p < ' ') return NULL;
    if (*p == '\\' && (*++p == 'u' ? !is_unicode_escape(p) : *p == '\0' || !strchr(ESCAPES, *p))) return NULL;
  }
  return p + 1;
}

/* NULL if the value is malformed. The spelling of a number or a word is checked only when it is used. */
static const char *after_value(const char *p, int depth) {
  if (*p == '"') return after_string(p);
  if (*p != '[' && *p != '{') {
    size_t length = strspn(p, "+-.0123456789Eaeflnrstu");
    return length > 0 ? p + length : NULL;
  }
  char close = *p == '[' ? ']' : '}';
  if (depth == MAX_DEPTH) return NULL;
  if (*after_space(p + 1) == close) return after_space(p + 1) + 1;
  do {
    p = after_space(p + 1);
    if (close == '}') {
      if (!(p = after_string(p)) || *(p = after_space(p)) != ':') return NULL;
      p = after_space(p + 1);
    }
    if (!(p = after_value(p, depth + 1))) return NULL;
  } while (*(p = after_space(p)) == ',');
  return *p == close ? p + 1 : NULL;
}

json json_parse(const char *text) {
  const char *end = after_value(after_space(text), 0);
  return end && *after_space(end) == '\0' ? after_space(text) : NULL;
}

json json_field(json object, const char *name) {
  if (!object || *object != '{') return NULL;
  for (json key = after_space(object + 1); key && *key == '"';) {
    json value = after_space(after_space(after_string(key)) + 1);
    if (json_is_text(key, name)) return value;
    key = json_next(value);
  }
  return NULL;
}

json json_first(json array) {
  return array && *array == '[' && *after_space(array + 1) != ']' ? after_space(array + 1) : NULL;
}

json json_next(json element) {
  const char *p = element ? after_space(after_value(element, 0)) : "";
  return *p == ',' ? after_space(p + 1) : NULL;
}

bool json_is(json value, const char *spelling) {
  size_t length = strlen(spelling);
  return value && strncmp(value, spelling, length) == 0 && after_value(value, 0) == value + length;
}

bool json_is_text(json value, const char *text) {
  size_t length = strlen(text);
  return value && *value == '"' && strncmp(value + 1, text, length) == 0 && value[length + 1] == '"';
}

bool json_whole(json value, uint32_t most, uint32_t *number) {
  char *end;
  if (!value || !isdigit((unsigned char)*value)) return false;
  unsigned long long wide = strtoull(value, &end, 10);
  *number = (uint32_t)wide;
  return wide <= most && end == after_value(value, 0);
}

bool json_ascii(json value, char *text) {
  if (!value || *value != '"') return false;
  for (const char *p = value + 1; *p != '"'; p++) {
    long code = (unsigned char)*p;
    if (*p == '\\' && *++p == 'u') {
      code = strtol((char[]){p[1], p[2], p[3], p[4], '\0'}, NULL, 16);
      p += 4;
    } else if (code == '\\') code = ESCAPED[strchr(ESCAPES, *p) - ESCAPES];
    if (code == 0 || code > 0x7f) return false;
    *text++ = (char)code;
  }
  *text = '\0';
  return true;
}

void json_copy(FILE *out, json value) { fwrite(value, 1, (size_t)(after_value(value, 0) - value), out); }

void json_write_text(FILE *out, const char *text) {
  fputc('"', out);
  for (; *text; text++) {
    if (*text < ' ' || *text == '"' || *text == '\\') fprintf(out, "\\u%04x", (unsigned)*text);
    else fputc(*text, out);
  }
  fputc('"', out);
}
