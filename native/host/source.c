#include "source.h"

#include <stdlib.h>

#include "mixer.h"

struct Source {
  atomic_int references, playbacks, unstarted_playbacks;
  // This keeps `content`, the versions and `info` consistent with each other.
  Spinlock lock;
  _Atomic(Content *) content;
  _Atomic uint64_t version;
  // These two stay 0 unless the source is a song.
  _Atomic uint64_t edited_version, described_version;
  _Atomic double info[INFO_COUNT], preview_seconds;
  Subscribers subscribers;
  // One thread updates the subscribers at a time, or an older version could be loaded last.
  Spinlock update_lock;
  _Atomic(Engine *) lent;
  atomic_int max_instances;
  atomic_bool keeps_time, expects_player;
  // These tell whether any version of a patch has been measured, and whether the audio thread has asked for that.
  atomic_bool was_measured, is_timed_by_mixer;
};

// Returns the latest content, which the caller releases.
static Content *current_content(Source *source) {
  spin_lock(&source->lock);
  Content *content = source->content;
  if (content) content->references++;
  spin_unlock(&source->lock);
  return content;
}

Source *source_new(void) {
  Source *source = calloc(1, sizeof(Source));
  if (source) source->references = 1;
  return source;
}

void source_retain(Source *source) { source->references++; }

void source_release(Source *source) {
  if (!source || --source->references > 0) return;
  content_release(source->content);
  engine_release(source->lent);
  free(source);
}

// An AudioStreamInteractive reads a position and then the length, and crashes if the length is less. So a
// length may only shrink between two mixes.
static bool shrinks_to(Source *source, StreamInfo which, double seconds) {
  double old_seconds = source->info[which];
  return seconds > 0 && (seconds < old_seconds || old_seconds == 0);
}

static void update_subscribers(Source *source) {
  spin_lock(&source->update_lock);
  Content *content = current_content(source);
  subscribers_update(&source->subscribers, content);
  content_release(content);
  spin_unlock(&source->update_lock);
}

static void measure_patch(Source *source) {
  Content *content = current_content(source);
  double seconds = content ? content_length(content) : 0;
  bool shrinks = source->playbacks > 0 && shrinks_to(source, INFO_LENGTH, seconds);
  if (shrinks) mixer_lock();
  spin_lock(&source->lock);
  if (source->content == content) source->info[INFO_LENGTH] = seconds;
  spin_unlock(&source->lock);
  if (shrinks) mixer_unlock();
  source->was_measured = true;
  content_release(content);
}

void source_publish(Source *source, Parts *parts, Blob *controls, uint64_t version, double preview_seconds,
                    PatchInfo patch) {
  bool is_song = source_is_song(source);
  Content *content = content_new(parts, controls, version, is_song);
  if (!content) return;
  spin_lock(&source->lock);
  if (version > source->version) {
    if (patch.keeps_length && source->content) content->length_seconds = ((Content *)source->content)->length_seconds;
    if (!is_song) source->info[INFO_LOOPS] = patch.loops;
    source->max_instances = patch.max_instances;
    source->preview_seconds = preview_seconds;
    content = atomic_exchange(&source->content, content);
    source->version = version;
  }
  spin_unlock(&source->lock);
  content_release(content);
  if (is_song) update_subscribers(source);
}

// A playback is counted before it looks for edits. So either it sees this edit, or the content stays.
Content *source_note_edit(Source *source, uint64_t version) {
  source->edited_version = version;
  spin_lock(&source->lock);
  Content *outdated = source->playbacks == 0 ? atomic_exchange(&source->content, NULL) : NULL;
  spin_unlock(&source->lock);
  return outdated;
}

void source_describe(Source *source, const double info[INFO_COUNT], uint64_t version, double preview_seconds) {
  bool shrinks = source->playbacks > 0 && shrinks_to(source, INFO_LAST_POSITION, info[INFO_LAST_POSITION]);
  if (shrinks) mixer_lock();
  spin_lock(&source->lock);
  if (version > source->described_version) {
    for (int i = 0; i < INFO_COUNT; i++) source->info[i] = info[i];
    source->preview_seconds = preview_seconds;
    source->described_version = version;
  }
  spin_unlock(&source->lock);
  if (shrinks) mixer_unlock();
}

void source_lend(Source *source, Engine *engine) {
  if (engine) engine_retain(engine);
  engine_release(atomic_exchange(&source->lent, engine));
}

void source_keep_time(Source *source, bool keeps_time) { source->keeps_time = keeps_time; }
bool source_keeps_time(Source *source) { return source->keeps_time; }
bool source_has_content(Source *source) { return source->content || source->edited_version; }
bool source_is_song(Source *source) { return source->edited_version; }
bool source_is_stale(Source *source) { return source->edited_version > source->version; }
bool source_is_described(Source *source) { return source->described_version >= source->edited_version; }
bool source_is_played(Source *source) { return source->playbacks > 0; }
double source_info(Source *source, StreamInfo which) { return source->info[which]; }

double source_length(Source *source) {
  bool is_for_mixer = source->was_measured && source->playbacks > 0 && mixer_is_this_thread();
  if (is_for_mixer) source->is_timed_by_mixer = true;
  else if (!source_is_song(source)) measure_patch(source);
  double seconds = source->info[INFO_LENGTH];
  bool is_cut = source->unstarted_playbacks > 0 && seconds > source->preview_seconds;
  return is_cut ? source->preview_seconds : seconds;
}

double source_last_position(Source *source) {
  double length = source_length(source), last = source->info[INFO_LAST_POSITION];
  return last > 0 && last < length ? last : length;
}

void source_expect_player(Source *source) { source->expects_player = true; }

bool source_count_playback(Source *source) {
  source->references++;
  source->playbacks++;
  source->unstarted_playbacks++;
  return atomic_exchange(&source->expects_player, false);
}

Blob *source_open(Source *source, Subscriber *subscriber, bool is_players) {
  Content *content = current_content(source);
  subscriber->engine = content ? content_new_engine(content) : atomic_exchange(&source->lent, NULL);
  if (!content || !subscriber->engine) {
    content_release(content);
    return NULL;
  }
  subscriber->version = content->version;
  subscribers_add(&source->subscribers, subscriber);
  // Another thread may have published while the engine was being built.
  if (content->is_song && source->version > content->version) update_subscribers(source);
  // A playback that is not a player's may lie in an interactive stream, which asks for lengths on the audio thread.
  if (!content->is_song && !is_players && (!source->was_measured || source->is_timed_by_mixer)) measure_patch(source);
  Blob *controls = blob_retain(content->controls);
  content_release(content);
  return controls;
}

void source_note_first_start(Source *source) { source->unstarted_playbacks--; }

void source_note_start(Source *source, Subscriber *subscriber) {
  subscribers_note_start(&source->subscribers, subscriber, source->max_instances);
}

void source_close(Source *source, Subscriber *subscriber) {
  subscribers_remove(&source->subscribers, subscriber);
  engine_release(subscriber->engine);
  source->playbacks--;
  source_release(source);
}
