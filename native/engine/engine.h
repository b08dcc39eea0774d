// One instance of the compiled engine. A thread claims it while it runs code in it, for no longer than a
// block takes. A larger memory is allocated without the claim, and then takes over.
#pragma once

#include "blob.h"
#include "queue.h"

typedef struct Engine Engine;
// Names the one playback that may mix a synth's engine. 0 is none.
typedef uint32_t MixerId;

// The mix rate of the output, and the factor by which the sound is sped up. A rate of 0 means the engine's
// own.
typedef struct {
  double rate, speed;
} Pace;

// These make and free the prototype that all engines are copied from. Starting returns false if memory is
// short.
bool engines_start(void);
void engines_stop(void);
// Returns the warning that an engine has given since the last call, or NULL. The audio thread must not log it.
const char *engines_take_warning(void);

// These two return NULL if memory is short. No thread may be running in `original`, and its clone has no
// room for more voices.
Engine *engine_new(Parts *parts, double sample_rate);
Engine *engine_clone(const Engine *original);
void engine_retain(Engine *engine);
void engine_release(Engine *engine);

// The next functions are for the node that controls the engine: one thread at a time, and never the audio
// thread.

// Queues a command while another thread renders, and otherwise carries it out at once. Returns false if the
// queue is full. With a NULL command, it only carries out those that were queued during the last render.
bool engine_send(Engine *engine, const Record *command);
// Carries out the queued commands, and makes room for `capacity` of them. Returns false if memory is short.
bool engine_deliver(Engine *engine, uint32_t capacity);
bool engine_take_report(Engine *engine, Record *report);
MixerId engine_attach(Engine *engine);
void engine_detach(Engine *engine);

// The next functions may be called on any thread but the audio thread.

// Gives the engine new parts, with which it plays on. Its memory is moved if they need more, or far less.
// Returns false if memory is short.
bool engine_load(Engine *engine, Parts *parts);
// Renders interleaved stereo frames.
void engine_render(Engine *engine, float *out, size_t frames, Pace pace);
// The length of a patch's note in seconds, or 0 if it does not end. The engine must not be played afterwards.
double engine_measure_length(Engine *engine);

// The next functions may be called on any thread. None of them allocates or sleeps.

double engine_status(Engine *engine, uint32_t word);
bool engine_has_report(Engine *engine);
bool engine_has_trapped(Engine *engine);
// The mixer's time at the end of the latest block that `engine_mix` gave.
double engine_mixed_until(Engine *engine);
// Returns the time that has been spent rendering so far.
double engine_busy_seconds(Engine *engine);

typedef enum { MIX_DONE, MIX_MISSED, MIX_LOST } MixResult;
// Renders a synth's next block, which is heard at `mixer_seconds`. The result is `MIX_LOST` if this playback
// is no longer the engine's mixer, and `MIX_MISSED` if another thread kept its claim for too long.
MixResult engine_mix(Engine *engine, MixerId mixer, float *out, size_t frames, Pace pace,
                     double mixer_seconds);

// Passes a block through an effect's engine. Returns false if that has trapped, or stayed claimed for too long.
bool engine_process(Engine *engine, const float *in, float *out, size_t frames, double mix_rate);

// The remaining functions are for an engine that is played as a stream.

void engine_start_playback(Engine *engine, double from_seconds, bool was_playing);
// Renders the next block. At the end of the sound, it lowers `frames` to the number that it wrote.
MixResult engine_mix_playback(Engine *engine, float *out, size_t *frames, Pace pace);
double engine_playback_seconds(Engine *engine);
int engine_playback_loops(Engine *engine);
// Has a patch fade out and end. Returns false if another thread kept its claim for too long.
bool engine_fade_out(Engine *engine);
// Queues a command, which is never dropped. One thread at a time may call this, and never the audio thread.
void engine_post(Engine *engine, const Record *command);
