// Preloaded into Godot, which opens extensions with RTLD_DEEPBIND: AddressSanitizer refuses that.

#include <dlfcn.h>

__attribute__((visibility("default"))) void *dlopen(const char *path, int flags) {
  void *(*next)(const char *, int) = (void *(*)(const char *, int))dlsym(RTLD_NEXT, "dlopen");
  // The library is never unloaded, so that a report of leaks can still name its functions.
  return next(path, (flags & ~RTLD_DEEPBIND) | RTLD_NODELETE);
}
