// The little that differs between operating systems.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// Call once, on the main thread, before the rest.
void platform_start(void);
void platform_stop(void);

uintptr_t platform_thread_id(void);
bool platform_is_main_thread(void);
double platform_seconds(void);
void platform_yield(void);

// These operate the one re-entrant lock of the JavaScript runtime.
void platform_lock(void);
bool platform_try_lock(void);
void platform_unlock(void);

// These keep one pointer for each thread. C's _Thread_local is not used, as it may allocate on first use in a
// loaded library.
void platform_set_thread_pointer(void *pointer);
void *platform_thread_pointer(void);
