#include "platform.h"

#include <stdlib.h>

// AddressSanitizer has its own allocator, and guards only the blocks that come from it.
#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__)
#include <sys/mman.h>

// Once a large block has been freed, glibc serves blocks of up to 32 MB from its heap. Its calloc then writes
// to every page, and the process keeps those pages. So large blocks are taken from the system directly.
#define SMALLEST_MAPPED_BYTES (1 << 20)

void *platform_allocate_zeros(size_t bytes) {
  if (bytes < SMALLEST_MAPPED_BYTES) return calloc(bytes, 1);
  void *block = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return block == MAP_FAILED ? NULL : block;
}

void platform_free_zeros(void *block, size_t bytes) {
  if (bytes < SMALLEST_MAPPED_BYTES) free(block);
  else if (block) munmap(block, bytes);
}

#else
void *platform_allocate_zeros(size_t bytes) { return calloc(bytes, 1); }
void platform_free_zeros(void *block, size_t bytes) { free(block); }
#endif

#ifdef _WIN32
#include <windows.h>

static CRITICAL_SECTION lock;
static DWORD slot, main_thread;

void platform_start(void) {
  InitializeCriticalSection(&lock);
  slot = TlsAlloc();
  main_thread = GetCurrentThreadId();
}

void platform_stop(void) {
  TlsFree(slot);
  DeleteCriticalSection(&lock);
}

double platform_seconds(void) {
  LARGE_INTEGER count, frequency;
  QueryPerformanceCounter(&count);
  QueryPerformanceFrequency(&frequency);
  return (double)count.QuadPart / (double)frequency.QuadPart;
}

bool platform_is_main_thread(void) { return GetCurrentThreadId() == main_thread; }
void platform_yield(void) { SwitchToThread(); }
void platform_lock(void) { EnterCriticalSection(&lock); }
bool platform_try_lock(void) { return TryEnterCriticalSection(&lock); }
void platform_unlock(void) { LeaveCriticalSection(&lock); }
void platform_set_thread_pointer(void *pointer) { TlsSetValue(slot, pointer); }
void *platform_thread_pointer(void) { return TlsGetValue(slot); }

#else
#include <pthread.h>
#include <sched.h>
#include <time.h>

static pthread_mutex_t lock;
static pthread_key_t slot;
static pthread_t main_thread;

void platform_start(void) {
  pthread_mutexattr_t attributes;
  pthread_mutexattr_init(&attributes);
  pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);
  pthread_mutex_init(&lock, &attributes);
  pthread_mutexattr_destroy(&attributes);
  pthread_key_create(&slot, NULL);
  main_thread = pthread_self();
}

void platform_stop(void) {
  pthread_key_delete(slot);
  pthread_mutex_destroy(&lock);
}

double platform_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

bool platform_is_main_thread(void) { return pthread_equal(pthread_self(), main_thread); }
void platform_yield(void) { sched_yield(); }
void platform_lock(void) { pthread_mutex_lock(&lock); }
bool platform_try_lock(void) { return pthread_mutex_trylock(&lock) == 0; }
void platform_unlock(void) { pthread_mutex_unlock(&lock); }
void platform_set_thread_pointer(void *pointer) { pthread_setspecific(slot, pointer); }
void *platform_thread_pointer(void) { return pthread_getspecific(slot); }

#endif
