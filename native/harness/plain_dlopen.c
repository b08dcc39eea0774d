// Preloaded into Godot, which opens extensions with RTLD_DEEPBIND: AddressSanitizer refuses that.

#include <dlfcn.h>

__attribute__((visibility("default"))) void *dlopen(const char *path, int flags) {
  void *(*next)(const char *, int) = (void *(*)(const char *, int))dlsym(RTLD_NEXT, "dlopen");
  // Left loaded, the library can be named in a report of leaks.
  return next(path, (flags & ~RTLD_DEEPBIND) | RTLD_NODELETE);
}
