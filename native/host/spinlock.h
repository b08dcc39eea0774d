// A lock for a few instructions. It makes no system call unless it is contended.
#pragma once

#include <stdatomic.h>

#include "../platform.h"

// A zeroed one is unlocked.
typedef atomic_bool Spinlock;

static inline void spin_lock(Spinlock *lock) {
  while (atomic_exchange(lock, true)) platform_yield();
}

static inline void spin_unlock(Spinlock *lock) { *lock = false; }
