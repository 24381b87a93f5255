/*
 * Just enough JSON that the example needs no library. A value is a pointer to its first character, or NULL if it is
 * absent. Every function but json_parse takes NULL, and relies on json_parse having accepted the text.
 */
#ifndef JSON_H
#define JSON_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef const char *json;

json json_parse(const char *text);
json json_field(json object, const char *name);
json json_first(json array);
json json_next(json element);

/* Whether the value is spelt just so, as in json_is(value, "true"). */
bool json_is(json value, const char *spelling);
bool json_is_text(json value, const char *text);
bool json_whole(json value, uint32_t most, uint32_t *number);
/* Decodes a string of ASCII without NUL. It needs no more room than its spelling. */
bool json_ascii(json value, char *text);

void json_copy(FILE *out, json value);
void json_write_text(FILE *out, const char *text);

#endif
