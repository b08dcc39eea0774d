// The native side of a stream. It answers all that Godot asks of one, so that a stream is started,
// measured and freed without JavaScript. Any thread may call these.
#pragma once

#include "../engine/engine.h"

typedef struct Source Source;

// As in scripts/binding/host.ts.
typedef enum { FACT_LENGTH, FACT_LAST_POSITION, FACT_BPM, FACT_BEAT_COUNT, FACT_BAR_BEATS, FACT_LOOPS, FACT_COUNT } Fact;

// A playback's place in its source's list.
typedef struct Follower {
  Engine *engine;
  uint64_t version;
  struct Follower *next;
} Follower;

// NULL if memory is short.
Source *source_new(void);
void source_retain(Source *source);
void source_release(Source *source);

// A source plays one of three things.

// A score: a sound that each playback plays on an engine of its own. It takes the parts over. Of
// two that are published at once, the higher `version` stays. Its length is given as at most
// `preview_seconds` while it has a playback that has not been started.
void source_publish(Source *source, Parts *parts, uint64_t version, double preview_seconds);
// Makes the source music, which is edited often and published only when it is to be heard. Its
// facts hold at once, it is stale until a higher `version` is published, and its playbacks follow.
void source_describe(Source *source, const double facts[FACT_COUNT], uint64_t version, double preview_seconds);
// A node's engine, which goes to the next playback alone. NULL takes the offer back.
void source_lend(Source *source, Engine *engine);
// Silence, whose frames are counted as the mixer's time.
void source_keep_time(Source *source, bool keeps_time);

bool source_has_score(Source *source);
bool source_is_music(Source *source);
bool source_is_stale(Source *source);
bool source_is_played(Source *source);
double source_fact(Source *source, Fact fact);
bool source_keeps_time(Source *source);
// In seconds, or 0 if it does not end. It is measured when first needed, which is never by the
// audio thread: while a source has playbacks, a score is measured as it is published.
double source_length(Source *source);
// The latest position that a playback may report, or 0 if there is none.
double source_last_position(Source *source);

// For playbacks. Opening gives the follower an engine, if there is one and memory for it.
void source_open(Source *source, Follower *follower);
void source_note_start(Source *source);
void source_close(Source *source, Follower *follower);
