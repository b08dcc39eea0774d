// One thread controls an engine while another mixes it, as in audio-thread mode. For
// ThreadSanitizer, and to count what the mixing thread must never do. The second setup needs a larger
// memory. Usage: threads SETUP SETUP PROGRAM

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/types.h>

#include "../engine/engine.h"
#include "../platform.h"

#define NOTES 20000
#define CAPACITY 64

static Engine *engine;
static _Atomic MixerId mixer;
static atomic_bool is_done;
static _Thread_local bool is_mixing;
static atomic_int forbidden_calls;

// The linker's --wrap option redirects calls of these functions here.
#define COUNTED(Result, name, parameters, arguments) \
  Result __real_##name parameters;                   \
  Result __wrap_##name parameters {                  \
    forbidden_calls += is_mixing;                    \
    return __real_##name arguments;                  \
  }
COUNTED(void *, malloc, (size_t bytes), (bytes))
COUNTED(void *, calloc, (size_t count, size_t bytes), (count, bytes))
COUNTED(void *, mmap, (void *at, size_t bytes, int access, int flags, int file, off_t offset),
        (at, bytes, access, flags, file, offset))
COUNTED(int, pthread_mutex_lock, (pthread_mutex_t *mutex), (mutex))
COUNTED(int, sched_yield, (void), ())

static void *mix(void *unused) {
  float out[2 * 64];
  is_mixing = true;
  for (int block = 0; !is_done; block++) {
    engine_mix(engine, mixer, out, 64, (Pace){block % 2 ? 48000 : 44100, 1 + block % 3}, 0);
  }
  return NULL;
}

static Parts *parts_of(const char *setup, const char *program) {
  Parts *parts = parts_new(2);
  for (int i = 0; i < 2; i++) {
    static uint8_t bytes[32768];
    FILE *file = fopen(i == 0 ? setup : program, "rb");
    if (!file) exit(2);
    parts_add(parts, blob_new(bytes, fread(bytes, 1, sizeof(bytes), file)));
  }
  return parts;
}

int main(int count, char **arguments) {
  if (count != 4) return 2;
  Parts *parts = parts_of(arguments[1], arguments[3]), *larger = parts_of(arguments[2], arguments[3]);
  platform_start();
  engines_start();
  engine = engine_new(parts, 48000);
  engine_deliver(engine, CAPACITY);
  mixer = engine_attach(engine);
  pthread_t thread;
  pthread_create(&thread, NULL, mix, NULL);

  // Each note has its own pitch, so a lost, doubled or torn record is noticed.
  int sent = 0, started = 0, wrong = 0;
  while (started < NOTES) {
    if (sent < NOTES && sent - started < CAPACITY / 2) {
      wrong += !engine_send(engine, &(Record){{COMMAND_NOTE_ON, -1, sent / 256.0, 1, -1}});
      if (++sent % 1000 == 0) wrong += !engine_load(engine, sent % 3000 == 0 ? parts : larger);
      if (sent % 1700 == 0) engine_deliver(engine, CAPACITY + sent / 100);
      if (sent % 2300 == 0) engine_detach(engine), mixer = engine_attach(engine);
    }
    for (Record report; engine_take_report(engine, &report);) {
      if (report.words[0] == REPORT_FAULT) return 3;
      if (report.words[0] == REPORT_NOTE_STARTED) wrong += report.words[2] != started++ / 256.0;
    }
    wrong += engine_status(engine, 0) < 0;
  }
  is_done = true;
  pthread_join(thread, NULL);
  printf("started %d, wrong %d, forbidden %d\n", started, wrong, forbidden_calls);
  return 0;
}
