#include "engine.h"

#include <setjmp.h>
#include <stdlib.h>

#include "../platform.h"
#include "module.h"

#ifdef __APPLE__ // its setjmp makes a system call to save the signal mask
#define setjmp _setjmp
#define longjmp _longjmp
#endif

// A command gives at most three reports, and each held note may still owe one.
#define REPORTS_FOR(commands) (3 * (commands) + MAX_VOICES + 2)

struct Engine {
  w2c_module module;
  Queue commands, reports;
  _Atomic double status[STATUS_WORDS];
  _Atomic double busy_seconds;
  _Atomic int references;
  _Atomic MixerId mixer;
  MixerId last_mixer;
  atomic_bool is_claimed; // whoever sets this owns the module, and the fields below
  bool has_trapped;
};

typedef void (*Job)(Engine *engine, void *data);

// Started once, so that an engine is a copy and need not compute its tables again.
static w2c_module prototype;

void wasm_rt_trap(wasm_rt_trap_t trap) { longjmp(*(jmp_buf *)platform_thread_pointer(), (int)trap); }

void w2c_entry_report(struct w2c_entry *engine, u32 kind, f64 seconds, f64 note) {
  queue_push(&((Engine *)engine)->reports, &(Record){{kind, seconds, note}});
}

static void *memory_at(Engine *engine, u32 address, size_t bytes) {
  wasm_rt_memory_t *memory = w2c_module_memory(&engine->module);
  if (address + (uint64_t)bytes > memory->size) wasm_rt_trap(WASM_RT_TRAP_OOB);
  return memory->data + address;
}

static void submit(Engine *engine, void *command) {
  const double *words = ((Record *)command)->words;
  w2c_module_submit(&engine->module, words[0], words[1], words[2], words[3], words[4]);
}

// Backwards, so a reader that sees a count of commands also sees their effects.
static void publish_status(Engine *engine) {
  u32 address = w2c_module_status(&engine->module);
  const double *words = memory_at(engine, address, sizeof(double) * STATUS_WORDS);
  for (int i = STATUS_WORDS - 1; i >= 0; i--) {
    atomic_store_explicit(&engine->status[i], words[i], memory_order_release);
  }
}

// The caller has claimed the engine. A trap silences it for good, and is reported.
static bool run_claimed(Engine *engine, Job job, void *data) {
  jmp_buf on_trap;
  if (engine->has_trapped) return false;
  platform_set_thread_pointer(&on_trap);
  if (setjmp(on_trap)) {
    engine->has_trapped = true;
    queue_push(&engine->reports, &(Record){{REPORT_FAULT}});
    return false;
  }
  for (Record command; queue_pop(&engine->commands, &command);) submit(engine, &command);
  if (job) job(engine, data);
  publish_status(engine);
  return true;
}

static bool try_claim(Engine *engine) {
  return !atomic_exchange_explicit(&engine->is_claimed, true, memory_order_acquire);
}

static void unclaim(Engine *engine) {
  atomic_store_explicit(&engine->is_claimed, false, memory_order_release);
}

static bool run(Engine *engine, Job job, void *data) {
  while (!try_claim(engine)) platform_yield();
  bool is_done = run_claimed(engine, job, data);
  unclaim(engine);
  return is_done;
}

static void copy_prototype(Engine *engine, void *unused) {
  (void)unused;
  if (!prototype.w2c_memory.data) wasm2c_module_instantiate(&prototype, NULL);
  engine->module = prototype;
  engine->module.w2c_entry_instance = (struct w2c_entry *)engine;
  wasm_rt_allocate_memory(&engine->module.w2c_memory, prototype.w2c_memory.pages, 0, false, 0);
  wasm_rt_copy_memory(engine->module.w2c_memory.data, &prototype.w2c_memory);
}

Engine *engine_new(void) {
  Engine *engine = calloc(1, sizeof(Engine));
  if (!engine) return NULL;
  engine->references = 1;
  if (run(engine, copy_prototype, NULL)) return engine;
  engine_release(engine);
  return NULL;
}

void engine_retain(Engine *engine) { engine->references++; }

void engine_release(Engine *engine) {
  if (--engine->references > 0) return;
  wasm2c_module_free(&engine->module);
  queue_free(&engine->commands);
  queue_free(&engine->reports);
  free(engine);
}

void engine_forget_prototype(void) {
  wasm2c_module_free(&prototype);
  prototype = (w2c_module){0};
}

bool engine_send(Engine *engine, const Record *command) {
  if (engine->mixer) return queue_push(&engine->commands, command);
  run(engine, submit, (void *)command);
  return true;
}

bool engine_take_report(Engine *engine, Record *report) { return queue_pop(&engine->reports, report); }
double engine_status(Engine *engine, uint32_t word) { return engine->status[word]; }
double engine_busy_seconds(Engine *engine) { return engine->busy_seconds; }

// Such a command may replace voices, whose memory only a collection gives back.
static void configure(Engine *engine, void *command) {
  submit(engine, command);
  w2c_module_collect(&engine->module);
}

void engine_configure(Engine *engine, const Record *command) { run(engine, configure, (void *)command); }

static void reserve(Engine *engine, void *count) {
  uint32_t commands = *(uint32_t *)count;
  if (!queue_grow(&engine->commands, commands) || !queue_grow(&engine->reports, REPORTS_FOR(commands))) {
    wasm_rt_trap(WASM_RT_TRAP_UNREACHABLE);
  }
  submit(engine, &(Record){{COMMAND_RESERVE, -1, commands}});
}

bool engine_reserve(Engine *engine, uint32_t commands) { return run(engine, reserve, &commands); }

typedef struct {
  const void *words, *recordings;
  size_t word_count, sample_count;
} Program;

static void load(Engine *engine, void *data) {
  const Program *program = data;
  size_t bytes = program->word_count * sizeof(double);
  u32 address = w2c_module_stageProgram(&engine->module, (u32)program->word_count);
  memcpy(memory_at(engine, address, bytes), program->words, bytes);
  bytes = program->sample_count * sizeof(float);
  address = w2c_module_stageRecordings(&engine->module, (u32)program->sample_count);
  if (bytes) memcpy(memory_at(engine, address, bytes), program->recordings, bytes);
  configure(engine, &(Record){{COMMAND_LOAD, -1}});
}

void engine_load(Engine *engine, const double *words, size_t word_count, const float *recordings,
                 size_t sample_count) {
  run(engine, load, &(Program){words, recordings, word_count, sample_count});
}

static void fade_in(Engine *engine, void *unused) {
  (void)unused;
  w2c_module_fadeIn(&engine->module);
}

void engine_fade_in(Engine *engine) { run(engine, fade_in, NULL); }

typedef struct {
  float *out;
  size_t frames;
  double output_rate;
  bool had_ended;
} Rendering;

static void render(Engine *engine, void *data) {
  Rendering *rendering = data;
  double started = platform_seconds();
  rendering->had_ended = w2c_module_hasEnded(&engine->module);
  for (size_t done = 0; done < rendering->frames; done += MAX_RENDER_FRAMES) {
    size_t left = rendering->frames - done;
    u32 frames = left < MAX_RENDER_FRAMES ? (u32)left : MAX_RENDER_FRAMES;
    u32 address = rendering->output_rate > 0
                      ? w2c_module_pull(&engine->module, frames, rendering->output_rate)
                      : w2c_module_render(&engine->module, frames);
    size_t bytes = 2 * frames * sizeof(float);
    memcpy(rendering->out + 2 * done, memory_at(engine, address, bytes), bytes);
  }
  engine->busy_seconds = engine->busy_seconds + platform_seconds() - started;
}

void engine_render(Engine *engine, float *out, size_t frames, double output_rate) {
  if (!run(engine, render, &(Rendering){out, frames, output_rate, false})) {
    memset(out, 0, 2 * frames * sizeof(float));
  }
}

MixerId engine_attach(Engine *engine) { return engine->mixer = ++engine->last_mixer; }

void engine_detach(Engine *engine) {
  engine->mixer = 0;
  run(engine, NULL, NULL);
}

MixResult engine_mix(Engine *engine, MixerId mixer, float *out, size_t frames, double output_rate) {
  // Looking before the claim keeps a playback that is fading out from turning the new one away.
  if (engine->mixer != mixer || !try_claim(engine)) return MIX_REFUSED;
  Rendering rendering = {out, frames, output_rate, false};
  MixResult result = MIX_REFUSED;
  if (engine->mixer == mixer) {
    result = run_claimed(engine, render, &rendering) && !rendering.had_ended ? MIX_DONE : MIX_ENDED;
  }
  unclaim(engine);
  return result;
}

static void replay(Engine *engine, void *from_seconds) {
  w2c_module_replay(&engine->module, *(double *)from_seconds);
}

void engine_replay(Engine *engine, double from_seconds) {
  if (!try_claim(engine)) return;
  run_claimed(engine, replay, &from_seconds);
  unclaim(engine);
}
