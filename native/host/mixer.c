#include "mixer.h"

#include <stdatomic.h>

#include "../platform.h"
#include "godot.h"

#define FLOAT_GETTER_HASH 1740695150
#define ACTION_HASH 3218959716

typedef struct {
  const char *name;
  int64_t hash;
  _Atomic GDExtensionMethodBindPtr bind;
} ServerMethod;

static _Atomic GDExtensionObjectPtr server;
// The count is kept in frames, which add up exactly. They are converted to the first mix rate, since a new
// device may change the rate.
static _Atomic double counted_frames, counted_rate;

// The server and the method are looked up on first use, since the server does not exist yet when the library
// starts.
static void call(ServerMethod *method, void *result) {
  if (!server) {
    StringName name = name_new("AudioServer");
    server = godot.global_get_singleton(&name);
    value_free(TYPE(STRING_NAME), &name);
  }
  if (!method->bind) method->bind = method_bind("AudioServer", method->name, method->hash);
  godot.object_method_bind_ptrcall(method->bind, server, NULL, result);
}

static double ask(ServerMethod *getter) {
  double value;
  call(getter, &value);
  return value;
}

static ServerMethod get_rate = {"get_mix_rate", FLOAT_GETTER_HASH, NULL};
static ServerMethod get_speed = {"get_playback_speed_scale", FLOAT_GETTER_HASH, NULL};
static ServerMethod lock = {"lock", ACTION_HASH, NULL};
static ServerMethod unlock = {"unlock", ACTION_HASH, NULL};

double mixer_rate(void) { return ask(&get_rate); }
double mixer_speed(void) { return ask(&get_speed); }
void mixer_lock(void) { call(&lock, NULL); }
void mixer_unlock(void) { call(&unlock, NULL); }

void mixer_count(size_t frames) {
  if (counted_rate == 0) counted_rate = mixer_rate();
  counted_frames = counted_frames + (double)frames * mixer_speed() * (counted_rate / mixer_rate());
}

double mixer_seconds(void) {
  double frames = counted_frames;
  return frames > 0 ? frames / counted_rate : 0;
}

static _Atomic uintptr_t mixing_thread;

void mixer_note_thread(void) {
  if (!platform_is_main_thread()) atomic_store_explicit(&mixing_thread, platform_thread_id(), memory_order_relaxed);
}

bool mixer_is_this_thread(void) { return !platform_is_main_thread() && mixing_thread == platform_thread_id(); }
