#include "engine.h"

#include <setjmp.h>
#include <stdlib.h>

#include "../platform.h"
#include "module.h"

#ifdef __APPLE__ // its setjmp makes a system call to save the signal mask
#define setjmp _setjmp
#define longjmp _longjmp
#endif

// A command gives at most four reports, and each held note may still owe one.
#define REPORTS_FOR(commands) (4 * (commands) + MAX_VOICES + 2)
// The mixer waits this long to claim an engine. Another thread's claim lasts microseconds, unless that thread
// is preempted.
#define MIXER_WAIT_SECONDS 0.002
#define POSTED_COMMANDS 64

struct Engine {
  w2c_module module;
  Parts *parts;
  // During a load, these are the parts that are being replaced.
  Parts *last_parts;
  Queue commands, reports;
  _Atomic double status[STATUS_WORDS];
  _Atomic double busy_seconds, playback_seconds, mixed_until;
  // This is how much of the module's memory was in use after its build.
  uint32_t used_bytes;
  _Atomic int references, waiters, playback_loops;
  _Atomic MixerId mixer, last_mixer;
  // The thread that sets this may run the module.
  atomic_bool is_claimed;
  atomic_bool has_trapped;
};

typedef void (*Job)(Engine *engine, void *data);

// Every engine starts as a copy of this one, so that the tables are computed only once.
static Engine prototype;
static atomic_bool owes_warning;

void wasm_rt_trap(wasm_rt_trap_t trap) { longjmp(*(jmp_buf *)platform_thread_pointer(), (int)trap); }

static void *memory_at(w2c_module *module, u32 address, size_t bytes) {
  wasm_rt_memory_t *memory = w2c_module_memory(module);
  if (address + (uint64_t)bytes > memory->size) wasm_rt_trap(WASM_RT_TRAP_OOB);
  return memory->data + address;
}

void w2c_host_report(struct w2c_host *engine, u32 kind, f64 seconds, f64 a, f64 b, f64 c) {
  if (kind == REPORT_NOT_FINITE) owes_warning = true;
  else queue_push(&((Engine *)engine)->reports, &(Record){{kind, seconds, a, b, c}});
}

const char *engines_take_warning(void) {
  return owes_warning && atomic_exchange(&owes_warning, false) ? NOT_FINITE_WARNING : NULL;
}

static const Blob *part_at(struct w2c_host *engine, u32 index) {
  const Parts *parts = index < LAST_PARTS ? ((Engine *)engine)->parts : ((Engine *)engine)->last_parts;
  index %= LAST_PARTS;
  if (!parts || index >= (u32)parts->count) wasm_rt_trap(WASM_RT_TRAP_OOB);
  return parts->blobs[index];
}

u32 w2c_host_partBytes(struct w2c_host *engine, u32 index) { return (u32)part_at(engine, index)->size; }

void w2c_host_readPart(struct w2c_host *engine, u32 index, u32 offset, u32 to, u32 bytes) {
  const Blob *part = part_at(engine, index);
  if ((uint64_t)offset + bytes > part->size) wasm_rt_trap(WASM_RT_TRAP_OOB);
  memcpy(memory_at(&((Engine *)engine)->module, to, bytes), part->bytes + offset, bytes);
}

f64 w2c_host_partWord(struct w2c_host *engine, u32 index, u32 word) {
  double value = 0;
  if (!blob_load(part_at(engine, index), word, &value)) wasm_rt_trap(WASM_RT_TRAP_OOB);
  return value;
}

// The words are stored from last to first, so a reader that sees a count of commands also sees their effects.
static void publish_status(Engine *engine) {
  u32 address = w2c_module_status(&engine->module);
  const double *words = memory_at(&engine->module, address, sizeof(double) * STATUS_WORDS);
  for (int i = STATUS_WORDS - 1; i >= 0; i--) {
    atomic_store_explicit(&engine->status[i], words[i], memory_order_release);
  }
}

// Runs the queued commands and then `job`. The caller must have claimed the engine. A trap silences the
// engine for good, and is reported.
static bool run_claimed(Engine *engine, Job job, void *data) {
  jmp_buf on_trap;
  if (engine->has_trapped) return false;
  platform_set_thread_pointer(&on_trap);
  if (setjmp(on_trap)) {
    engine->has_trapped = true;
    queue_push(&engine->reports, &(Record){{REPORT_FAULT}});
    return false;
  }
  for (Record command; queue_pop(&engine->commands, &command);) {
    const double *words = command.words;
    w2c_module_submit(&engine->module, words[0], words[1], words[2], words[3], words[4]);
  }
  if (job) job(engine, data);
  // An engine that is played as a stream has no queue for reports, and nothing reads its status.
  if (engine->reports.slots) publish_status(engine);
  return true;
}

static bool try_claim(Engine *engine) {
  return !atomic_exchange_explicit(&engine->is_claimed, true, memory_order_acquire);
}

static void unclaim(Engine *engine) {
  atomic_store_explicit(&engine->is_claimed, false, memory_order_release);
}

static bool run(Engine *engine, Job job, void *data) {
  engine->waiters++;
  while (!try_claim(engine)) platform_yield();
  engine->waiters--;
  bool is_done = run_claimed(engine, job, data);
  unclaim(engine);
  return is_done;
}

// Does what `run` does, for the audio thread: it gives up if the engine stays claimed for too long.
static bool run_soon(Engine *engine, Job job, void *data) {
  if (!try_claim(engine)) {
    double deadline = platform_seconds() + MIXER_WAIT_SECONDS;
    while (!try_claim(engine)) {
      if (platform_seconds() > deadline) return false;
    }
  }
  bool is_done = run_claimed(engine, job, data);
  unclaim(engine);
  return is_done;
}

static void instantiate(Engine *engine, void *unused) {
  wasm2c_module_instantiate(&engine->module, NULL);
  engine->used_bytes = w2c_module_usedBytes(&engine->module);
}

bool engines_start(void) { return run(&prototype, instantiate, NULL); }

void engines_stop(void) {
  wasm2c_module_free(&prototype.module);
  wasm_rt_free_kept();
  memset(&prototype, 0, sizeof(prototype));
}

Engine *engine_clone(const Engine *original) {
  Engine *engine = original->has_trapped ? NULL : calloc(1, sizeof(Engine));
  if (!engine) return NULL;
  engine->references = 1;
  engine->module = original->module;
  engine->module.w2c_host_instance = (struct w2c_host *)engine;
  if (!wasm_rt_new_memory(&engine->module.w2c_memory, original->used_bytes, 0)) {
    free(engine);
    return NULL;
  }
  memcpy(engine->module.w2c_memory.data, original->module.w2c_memory.data, original->used_bytes);
  engine->parts = parts_retain(original->parts);
  return engine;
}

static void build(Engine *engine, void *sample_rate) {
  w2c_module_build(&engine->module, *(double *)sample_rate);
  engine->used_bytes = w2c_module_usedBytes(&engine->module);
}

Engine *engine_new(Parts *parts, double sample_rate) {
  Engine *engine = engine_clone(&prototype);
  if (!engine) return NULL;
  engine->parts = parts_retain(parts);
  if (run(engine, build, &sample_rate)) return engine;
  engine_release(engine);
  return NULL;
}

void engine_retain(Engine *engine) { engine->references++; }

void engine_release(Engine *engine) {
  if (!engine || --engine->references > 0) return;
  wasm2c_module_free(&engine->module);
  parts_release(engine->parts);
  queue_free(&engine->commands);
  queue_free(&engine->reports);
  free(engine);
}

bool engine_send(Engine *engine, const Record *command) {
  if (command && !queue_push(&engine->commands, command)) return false;
  if (!engine->mixer && !queue_is_empty(&engine->commands) && try_claim(engine)) {
    run_claimed(engine, NULL, NULL);
    unclaim(engine);
  }
  return true;
}

static void grow_queues(Engine *engine, void *capacity) {
  uint32_t commands = *(uint32_t *)capacity;
  if (!queue_grow(&engine->commands, commands) || !queue_grow(&engine->reports, REPORTS_FOR(commands))) {
    wasm_rt_trap(WASM_RT_TRAP_UNREACHABLE);
  }
}

bool engine_deliver(Engine *engine, uint32_t capacity) { return run(engine, grow_queues, &capacity); }

typedef struct {
  // Once they are loaded, `parts` are the engine's last ones. After a move, so is `memory`.
  Parts *parts;
  wasm_rt_memory_t memory;
  bool is_loaded, is_settled;
  u32 wanted_bytes, used_bytes;
} Loading;

static void load(Engine *engine, void *data) {
  Loading *loading = data;
  wasm_rt_memory_t *memory = &engine->module.w2c_memory, old = *memory;
  if (loading->memory.data && w2c_module_usedBytes(&engine->module) <= loading->memory.size) {
    memcpy(loading->memory.data, old.data, w2c_module_usedBytes(&engine->module));
    *memory = loading->memory;
    loading->memory = old;
  }
  loading->is_settled = loading->is_loaded;
  if (loading->is_loaded) return;
  engine->last_parts = engine->parts;
  engine->parts = loading->parts;
  // If the load traps, the engine keeps the new parts.
  loading->parts = engine->last_parts;
  loading->wanted_bytes = w2c_module_loadParts(&engine->module);
  engine->last_parts = NULL;
  loading->used_bytes = w2c_module_usedBytes(&engine->module);
  loading->is_loaded = loading->wanted_bytes <= memory->size;
  loading->is_settled = loading->is_loaded && loading->wanted_bytes > memory->size / 4;
  if (loading->is_loaded) return;
  Parts *refused = engine->parts;
  engine->parts = loading->parts;
  loading->parts = refused;
}

bool engine_load(Engine *engine, Parts *parts) {
  Loading loading = {.parts = parts_retain(parts)};
  bool has_memory = true;
  while (has_memory && run(engine, load, &loading) && !loading.is_settled) {
    wasm_rt_free_memory(&loading.memory);
    // Mapping a page takes far longer than copying it, so that is done before the mixer has to wait.
    has_memory = wasm_rt_new_memory(&loading.memory, loading.wanted_bytes, loading.used_bytes);
  }
  wasm_rt_free_memory(&loading.memory);
  parts_release(loading.parts);
  return has_memory || loading.is_loaded;
}

bool engine_take_report(Engine *engine, Record *report) { return queue_pop(&engine->reports, report); }
bool engine_has_report(Engine *engine) { return !queue_is_empty(&engine->reports); }
bool engine_has_trapped(Engine *engine) { return engine->has_trapped; }
double engine_mixed_until(Engine *engine) { return engine->mixed_until; }
double engine_status(Engine *engine, uint32_t word) { return engine->status[word]; }
double engine_busy_seconds(Engine *engine) { return engine->busy_seconds; }
double engine_playback_seconds(Engine *engine) { return engine->playback_seconds; }
int engine_playback_loops(Engine *engine) { return engine->playback_loops; }

MixerId engine_attach(Engine *engine) { return engine->mixer = ++engine->last_mixer; }

void engine_detach(Engine *engine) {
  engine->mixer = 0;
  run(engine, NULL, NULL);
}

typedef struct {
  float *out;
  size_t frames;
  Pace pace;
  double mixer_seconds;
  MixerId mixer;
} Rendering;

static u32 block_of(size_t frames) { return frames < MAX_RENDER_FRAMES ? (u32)frames : MAX_RENDER_FRAMES; }

// Copies `frames` frames from the module, and advances `rendering` past them.
static void take_block(Engine *engine, Rendering *rendering, u32 address, u32 frames) {
  size_t bytes = 2 * frames * sizeof(float);
  memcpy(rendering->out, memory_at(&engine->module, address, bytes), bytes);
  rendering->out += 2 * frames;
  rendering->frames -= frames;
}

static void render_block(Engine *engine, Rendering *rendering, u32 frames) {
  Pace pace = rendering->pace;
  u32 address = pace.rate > 0 ? w2c_module_pull(&engine->module, frames, pace.rate, pace.speed)
                              : w2c_module_render(&engine->module, frames);
  take_block(engine, rendering, address, frames);
}

// Renders until all frames are done. Unless it renders for the mixer, it stops early when another thread is
// waiting.
static void render(Engine *engine, void *data) {
  Rendering *rendering = data;
  double started = platform_seconds();
  do render_block(engine, rendering, block_of(rendering->frames));
  while (rendering->frames > 0 && (rendering->mixer || !engine->waiters));
  engine->busy_seconds = engine->busy_seconds + platform_seconds() - started;
}

void engine_render(Engine *engine, float *out, size_t frames, Pace pace) {
  Rendering rendering = {.out = out, .frames = frames, .pace = pace};
  while (rendering.frames > 0 && run(engine, render, &rendering)) {
    while (engine->waiters) platform_yield();
  }
  memset(rendering.out, 0, 2 * rendering.frames * sizeof(float));
}

static void mix(Engine *engine, void *data) {
  Rendering *rendering = data;
  if (engine->mixer != rendering->mixer) return;
  w2c_module_keepStep(&engine->module, rendering->mixer_seconds);
  render(engine, rendering);
}

MixResult engine_mix(Engine *engine, MixerId mixer, float *out, size_t frames, Pace pace,
                     double mixer_seconds) {
  Rendering rendering = {out, frames, pace, mixer_seconds, mixer};
  if (engine->mixer == mixer) run_soon(engine, mix, &rendering);
  engine->mixed_until = mixer_seconds + (double)frames * pace.speed / pace.rate;
  if (rendering.frames == 0) return MIX_DONE;
  return engine->mixer == mixer ? MIX_MISSED : MIX_LOST;
}

typedef struct {
  const float *in;
  Rendering rendering;
} Processing;

static void process(Engine *engine, void *data) {
  Processing *processing = data;
  for (Rendering *rendering = &processing->rendering; rendering->frames > 0;) {
    u32 frames = block_of(rendering->frames);
    size_t bytes = 2 * frames * sizeof(float);
    memcpy(memory_at(&engine->module, w2c_module_effectInput(&engine->module), bytes), processing->in, bytes);
    processing->in += 2 * frames;
    take_block(engine, rendering, w2c_module_processEffect(&engine->module, frames, rendering->pace.rate), frames);
  }
}

bool engine_process(Engine *engine, const float *in, float *out, size_t frames, double mix_rate) {
  return run_soon(engine, process, &(Processing){in, {.out = out, .frames = frames, .pace = {mix_rate, 1}}});
}

static void measure_length(Engine *engine, void *seconds) {
  *(double *)seconds = w2c_module_measureLength(&engine->module);
}

double engine_measure_length(Engine *engine) {
  double seconds = 0;
  run(engine, measure_length, &seconds);
  return seconds;
}

typedef struct {
  double from_seconds;
  bool was_playing;
} Start;

static void publish_position(Engine *engine) {
  engine->playback_seconds = w2c_module_playbackPosition(&engine->module);
  engine->playback_loops = (int)w2c_module_playbackLoops(&engine->module);
}

static void make_command_queue(Engine *engine, void *unused) {
  if (!queue_grow(&engine->commands, POSTED_COMMANDS)) wasm_rt_trap(WASM_RT_TRAP_UNREACHABLE);
}

// Most playbacks are never steered, so the queue is made for the first command. Running the engine empties it.
void engine_post(Engine *engine, const Record *command) {
  while (!queue_push(&engine->commands, command) && run(engine, make_command_queue, NULL)) {}
}

static void fade_out(Engine *engine, void *unused) { w2c_module_submit(&engine->module, COMMAND_FADE_OUT, -1, 0, 0, 0); }

bool engine_fade_out(Engine *engine) { return run_soon(engine, fade_out, NULL); }

static void start_playback(Engine *engine, void *data) {
  const Start *start = data;
  static atomic_uint starts;
  w2c_module_startPlayback(&engine->module, start->from_seconds, ++starts & INT32_MAX, start->was_playing);
  publish_position(engine);
}

void engine_start_playback(Engine *engine, double from_seconds, bool was_playing) {
  run_soon(engine, start_playback, &(Start){from_seconds, was_playing});
}

static void mix_playback(Engine *engine, void *data) {
  Rendering *rendering = data;
  while (rendering->frames > 0) {
    u32 asked = block_of(rendering->frames);
    u32 frames = w2c_module_mixPlayback(&engine->module, asked, rendering->pace.rate, rendering->pace.speed);
    take_block(engine, rendering, w2c_module_playbackOutput(&engine->module), frames);
    if (frames < asked) break;
  }
  publish_position(engine);
}

MixResult engine_mix_playback(Engine *engine, float *out, size_t *frames, Pace pace) {
  Rendering rendering = {.out = out, .frames = *frames, .pace = pace};
  if (!run_soon(engine, mix_playback, &rendering) && !engine->has_trapped) return MIX_MISSED;
  *frames -= rendering.frames;
  return MIX_DONE;
}
