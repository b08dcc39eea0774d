// The native side of a stream. It answers all that Godot asks of one, so that a stream is measured and
// freed without JavaScript. Any thread may call these.
#pragma once

#include "subscribers.h"

typedef struct Source Source;

// These are in the order of the arguments of `describe` in scripts/binding/host.ts.
typedef enum { INFO_LENGTH, INFO_LAST_POSITION, INFO_BPM, INFO_BEAT_COUNT, INFO_BAR_BEATS, INFO_LOOPS, INFO_COUNT } StreamInfo;

// What the host needs to know of a patch. A song has zeros here.
typedef struct {
  bool loops;
  // This is set if the patch has only changed in ways that cannot alter its length.
  bool keeps_length;
  int max_instances;
} PatchInfo;

// Returns NULL if memory is short.
Source *source_new(void);
void source_retain(Source *source);
void source_release(Source *source);

// A source plays one of three things: published content, a node's engine, or the mixer's clock.

// Publishes a patch or a song, which each playback plays on an engine of its own. This takes over the
// reference to `parts`. If two threads publish at once, the higher `version` stays. While a playback has
// been made but not started, the length is reported as at most `preview_seconds`.
void source_publish(Source *source, Parts *parts, Blob *controls, uint64_t version, double preview_seconds,
                    PatchInfo patch);
// Makes the source a song, which is edited often. It is only described when Godot asks about it, and only
// published when it is to be heard. Each of those is due until it has been done with a higher `version`.
// Returns the content that nothing can play any longer, or NULL. The caller releases it.
Content *source_note_edit(Source *source, uint64_t version);
void source_describe(Source *source, const double info[INFO_COUNT], uint64_t version, double preview_seconds);
// Offers a node's engine to the next playback alone. NULL withdraws the offer.
void source_lend(Source *source, Engine *engine);
// Has the source play silence, whose frames are counted as the mixer's time.
void source_keep_time(Source *source, bool keeps_time);

bool source_has_content(Source *source);
bool source_is_song(Source *source);
bool source_is_stale(Source *source);
bool source_is_described(Source *source);
bool source_is_played(Source *source);
double source_info(Source *source, StreamInfo which);
bool source_keeps_time(Source *source);
// Returns the length in seconds, or 0 if the sound does not end. A patch is measured when this is asked, but
// the audio thread gets the last length that was measured.
double source_length(Source *source);
// Returns the latest position that a playback may report, or 0 if there is no limit.
double source_last_position(Source *source);

// A player asks whether a stream is monophonic just before it makes a playback, and calls this so.
void source_expect_player(Source *source);

// Playbacks call these, in this order. Counting returns whether the playback is a player's own. Opening gives the
// subscriber an engine, if there is one and memory for it, and returns a reference to its controls or NULL.
bool source_count_playback(Source *source);
Blob *source_open(Source *source, Subscriber *subscriber, bool is_players);
void source_note_first_start(Source *source);
void source_note_start(Source *source, Subscriber *subscriber);
void source_close(Source *source, Subscriber *subscriber);
