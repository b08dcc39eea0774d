// A program for the build: `precompile SCRIPT OUT` writes a script's bytecode, which is the same on
// every little-endian platform. Parsing would take half of the time that the addon needs to load.

#include <stdio.h>
#include <stdlib.h>

#include "quickjs.h"

static char *read_text(const char *path, size_t *length) {
  FILE *file = fopen(path, "rb");
  if (!file || fseek(file, 0, SEEK_END)) return NULL;
  *length = (size_t)ftell(file);
  rewind(file);
  char *text = calloc(*length + 1, 1);
  return text && fread(text, 1, *length, file) == *length ? text : NULL;
}

static int fail(const char *reason) {
  fprintf(stderr, "precompile: %s\n", reason);
  return 1;
}

int main(int count, char **args) {
  size_t length;
  char *text = count == 3 ? read_text(args[1], &length) : NULL;
  if (!text) return fail("could not read the script");
  JSContext *js = JS_NewContext(JS_NewRuntime());
  JSValue code = JS_Eval(js, text, length, "timbrel.js", JS_EVAL_TYPE_GLOBAL | JS_EVAL_FLAG_COMPILE_ONLY);
  int flags = JS_WRITE_OBJ_BYTECODE | JS_WRITE_OBJ_STRIP_SOURCE;
  uint8_t *bytes = JS_IsException(code) ? NULL : JS_WriteObject(js, &length, code, flags);
  if (!bytes) return fail(JS_ToCString(js, JS_GetException(js)));
  FILE *out = fopen(args[2], "wb");
  return out && fwrite(bytes, 1, length, out) == length && !fclose(out) ? 0 : fail("could not write");
}
