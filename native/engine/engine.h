// One instance of the compiled engine. A thread claims it for the moment that it runs in it, which
// is never longer than a block takes: all that allocates is done in a second engine.
#pragma once

#include "blob.h"
#include "queue.h"

typedef struct Engine Engine;
// Names the one playback that may mix a synth's engine. 0 is none.
typedef uint32_t MixerId;

// Where frames go: to a mixer at `rate` that plays them `speed` times as fast as they are written.
// A rate of 0 is the engine's own.
typedef struct {
  double rate, speed;
} Pace;

// Make and free what all engines are copied from. False if memory is short.
bool engines_start(void);
void engines_stop(void);

// Both give NULL if memory is short. No thread may be running in `original`.
Engine *engine_new(Parts *parts, double sample_rate);
Engine *engine_clone(const Engine *original);
void engine_retain(Engine *engine);
void engine_release(Engine *engine);

// For a node that controls it: one thread at a time, and not the audio thread.

// Queued while another thread renders, and carried out at once otherwise. False if the queue is full.
// With no command, it only carries out those that came while a render was ending.
bool engine_send(Engine *engine, const Record *command);
// Carries out what is queued, and makes room for this many commands. False if memory is short.
bool engine_deliver(Engine *engine, uint32_t capacity);
bool engine_take_report(Engine *engine, Record *report);
MixerId engine_attach(Engine *engine);
void engine_detach(Engine *engine);

// For any thread but the audio thread.

// Goes on with the voices of `built`, which is left with the old ones.
void engine_adopt(Engine *engine, Engine *built, uint32_t voice_limit, bool keeps_voices);
// Has a song take up other parts, and play on. False if memory is short.
bool engine_load(Engine *engine, Parts *parts);
// Stereo pairs.
void engine_render(Engine *engine, float *out, size_t frames, Pace pace);
// The length of a patch's note in seconds, or 0 if it does not end.
double engine_measure_length(Engine *engine);

// For any thread. None of these allocates or sleeps.

double engine_status(Engine *engine, uint32_t word);
bool engine_has_report(Engine *engine);
// The mixer's time at the end of the latest block that `engine_mix` gave.
double engine_mixed_until(Engine *engine);
// Time spent rendering so far.
double engine_busy_seconds(Engine *engine);

typedef enum { MIX_DONE, MIX_MISSED, MIX_LOST } MixResult;
// A synth's next block, which is heard at `mixer_seconds`. It is lost to a playback that is no
// longer the engine's mixer, and missed if another thread kept its claim too long.
MixResult engine_mix(Engine *engine, MixerId mixer, float *out, size_t frames, Pace pace,
                     double mixer_seconds);

// The rest are for an engine that is played as a stream.

void engine_start_playback(Engine *engine, double from_seconds, bool was_playing);
// At the end of the note, it lowers `frames` to how many it wrote.
MixResult engine_mix_playback(Engine *engine, float *out, size_t *frames, Pace pace);
double engine_playback_seconds(Engine *engine);
int engine_playback_loops(Engine *engine);
// For a song: 1 or 0 to loop or not, or -1 to do as its score says.
void engine_override_loop(Engine *engine, int loops);
