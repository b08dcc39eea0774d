// One instance of the compiled engine, shared between a controlling thread and the audio thread.
// Only `engine_mix` and `engine_replay` may run on the audio thread: they never wait or allocate.
#pragma once

#include <stddef.h>

#include "queue.h"

typedef struct Engine Engine;
// Names the one playback that may mix an engine. 0 is none.
typedef uint32_t MixerId;

// NULL if memory is short.
Engine *engine_new(void);
void engine_retain(Engine *engine);
void engine_release(Engine *engine);
// Frees what all engines were copied from.
void engine_forget_prototype(void);

// Queued while a mixer is attached, and carried out at once otherwise. False if the queue is full.
bool engine_send(Engine *engine, const Record *command);
bool engine_take_report(Engine *engine, Record *report);
double engine_status(Engine *engine, uint32_t word);
// Time spent rendering so far.
double engine_busy_seconds(Engine *engine);

// These take the engine from the mixer, which gets no frames meanwhile. A caller that holds the
// mixer back for that moment loses none.
void engine_configure(Engine *engine, const Record *command);
bool engine_reserve(Engine *engine, uint32_t commands);
void engine_load(Engine *engine, const double *words, size_t word_count, const float *recordings,
                 size_t sample_count);
void engine_fade_in(Engine *engine);
// Stereo pairs at `output_rate`, or at the engine's own rate if that is 0.
void engine_render(Engine *engine, float *out, size_t frames, double output_rate);

MixerId engine_attach(Engine *engine);
void engine_detach(Engine *engine);

typedef enum { MIX_DONE, MIX_ENDED, MIX_REFUSED } MixResult;
MixResult engine_mix(Engine *engine, MixerId mixer, float *out, size_t frames, double output_rate);
void engine_replay(Engine *engine, double from_seconds);
