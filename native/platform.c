#include "platform.h"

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

uintptr_t platform_thread_id(void) { return GetCurrentThreadId(); }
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

uintptr_t platform_thread_id(void) { return (uintptr_t)pthread_self(); }
bool platform_is_main_thread(void) { return pthread_equal(pthread_self(), main_thread); }
void platform_yield(void) { sched_yield(); }
void platform_lock(void) { pthread_mutex_lock(&lock); }
bool platform_try_lock(void) { return pthread_mutex_trylock(&lock) == 0; }
void platform_unlock(void) { pthread_mutex_unlock(&lock); }
void platform_set_thread_pointer(void *pointer) { pthread_setspecific(slot, pointer); }
void *platform_thread_pointer(void) { return pthread_getspecific(slot); }

#endif
