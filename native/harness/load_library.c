// Loads the Windows library, and calls its entry point as a Godot that has no functions would.
// Usage: load_library DLL

#include <stdio.h>
#include <windows.h>

static void *no_function(const char *name) {
  printf("asked for %s\n", name);
  return NULL;
}

int main(int count, char **arguments) {
  HMODULE library = count > 1 ? LoadLibraryA(arguments[1]) : NULL;
  unsigned char (*entry)(void *, void *, void *) = (void *)GetProcAddress(library, "timbrel_init");
  if (!library || !entry) return 1;
  void *initialization[8];
  printf("returned %d\n", entry(no_function, NULL, initialization));
  return !FreeLibrary(library);
}
