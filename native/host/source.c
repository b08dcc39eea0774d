#include "source.h"

#include <stdlib.h>

#include "../platform.h"
#include "mixer.h"

#define UNMEASURED -1.0

typedef struct {
  atomic_int references;
  uint64_t version;
  Parts *parts;
  // A patch is built and measured once, and playbacks get clones of that. Music has none: its engine
  // starts nearly empty, and is built faster than it could be copied.
  _Atomic(Engine *) master;
  bool is_music;
  _Atomic double length_seconds;
} Score;

struct Source {
  atomic_int references, playbacks, unstarted_playbacks;
  atomic_flag guard; // of the next three, for a few instructions
  _Atomic(Score *) score;
  _Atomic uint64_t version;
  Follower *followers;
  _Atomic uint64_t described_version; // 0 unless it is music
  _Atomic double facts[FACT_COUNT], preview_seconds;
  _Atomic(Engine *) lent;
  atomic_bool keeps_time, is_leading;
};

static void score_release(Score *score) {
  if (!score || --score->references > 0) return;
  parts_release(score->parts);
  engine_release(score->master);
  free(score);
}

// Two threads may both do the work. The first to finish has it kept.
static void score_prepare(Score *score) {
  if (score->master) return;
  Engine *none = NULL, *engine = engine_new(score->parts, mixer_rate());
  score->length_seconds = engine ? engine_measure_length(engine) : 0;
  if (!atomic_compare_exchange_strong(&score->master, &none, engine)) engine_release(engine);
}

// NULL if memory is short.
static Engine *score_engine(Score *score) {
  if (score->is_music) return engine_new(score->parts, mixer_rate());
  score_prepare(score);
  return score->master ? engine_clone(score->master) : NULL;
}

static void guard(Source *source) {
  while (atomic_flag_test_and_set(&source->guard)) platform_yield();
}

static void unguard(Source *source) { atomic_flag_clear(&source->guard); }

// A sound is measured by then. The caller releases it.
static Score *current_score(Source *source) {
  guard(source);
  Score *score = source->score;
  if (score) score->references++;
  unguard(source);
  if (!score || score->is_music) return score;
  score_prepare(score);
  guard(source);
  if (source->score == score) source->facts[FACT_LENGTH] = score->length_seconds;
  unguard(source);
  return score;
}

Source *source_new(void) {
  Source *source = calloc(1, sizeof(Source));
  if (source) source->references = 1;
  return source;
}

void source_retain(Source *source) { source->references++; }

void source_release(Source *source) {
  if (!source || --source->references > 0) return;
  score_release(source->score);
  engine_release(source->lent);
  free(source);
}

// An interactive stream reads a position and then the length, and crashes if that is less.
static bool shrinks_to(Source *source, Fact fact, double seconds) {
  double old_seconds = source->facts[fact];
  return seconds > 0 && (seconds < old_seconds || old_seconds == 0);
}

// The engine of a follower that is behind `version`, or NULL. The caller releases it.
static Engine *take_laggard(Source *source, uint64_t version) {
  guard(source);
  Follower *follower = source->followers;
  while (follower && follower->version >= version) follower = follower->next;
  Engine *engine = follower ? follower->engine : NULL;
  if (engine) engine_retain(engine), follower->version = version;
  unguard(source);
  return engine;
}

// Brings the playbacks to the latest score. One thread does so at a time, or an older could win.
static void lead_followers(Source *source) {
  while (atomic_exchange(&source->is_leading, true)) platform_yield();
  Score *score = current_score(source);
  for (Engine *engine; (engine = take_laggard(source, score->version));) {
    engine_load(engine, score->parts);
    engine_release(engine);
  }
  score_release(score);
  source->is_leading = false;
}

void source_publish(Source *source, Parts *parts, uint64_t version, double preview_seconds) {
  Score *score = malloc(sizeof(Score));
  if (!score) return parts_release(parts);
  *score = (Score){.references = 1, .version = version, .parts = parts, .length_seconds = UNMEASURED};
  bool is_music = score->is_music = source->described_version;
  if (!is_music && source->playbacks > 0) score_prepare(score);

  bool shrinks = !is_music && shrinks_to(source, FACT_LENGTH, score->length_seconds);
  if (shrinks) mixer_lock();
  guard(source);
  if (version > source->version) {
    if (!is_music) source->facts[FACT_LENGTH] = score->length_seconds;
    source->preview_seconds = preview_seconds;
    score = atomic_exchange(&source->score, score);
    source->version = version;
  }
  unguard(source);
  if (shrinks) mixer_unlock();
  score_release(score);
  if (is_music) lead_followers(source);
}

void source_describe(Source *source, const double facts[FACT_COUNT], uint64_t version, double preview_seconds) {
  bool shrinks = source->playbacks > 0 && shrinks_to(source, FACT_LAST_POSITION, facts[FACT_LAST_POSITION]);
  if (shrinks) mixer_lock();
  guard(source);
  if (version > source->described_version) {
    for (int i = 0; i < FACT_COUNT; i++) source->facts[i] = facts[i];
    source->preview_seconds = preview_seconds;
    source->described_version = version;
  }
  unguard(source);
  if (shrinks) mixer_unlock();
}

void source_lend(Source *source, Engine *engine) {
  if (engine) engine_retain(engine);
  engine_release(atomic_exchange(&source->lent, engine));
}

void source_keep_time(Source *source, bool keeps_time) { source->keeps_time = keeps_time; }
bool source_keeps_time(Source *source) { return source->keeps_time; }
bool source_has_score(Source *source) { return source->score || source->described_version; }
bool source_is_music(Source *source) { return source->described_version; }
bool source_is_stale(Source *source) { return source->described_version > source->version; }
bool source_is_played(Source *source) { return source->playbacks > 0; }
double source_fact(Source *source, Fact fact) { return source->facts[fact]; }

double source_length(Source *source) {
  double seconds = source->facts[FACT_LENGTH];
  if (seconds == UNMEASURED) {
    Score *score = current_score(source);
    seconds = score->length_seconds;
    score_release(score);
  }
  bool is_cut = source->unstarted_playbacks > 0 && seconds > source->preview_seconds;
  return is_cut ? source->preview_seconds : seconds;
}

double source_last_position(Source *source) {
  double length = source_length(source), last = source->facts[FACT_LAST_POSITION];
  return last > 0 && last < length ? last : length;
}

void source_open(Source *source, Follower *follower) {
  source->references++;
  source->playbacks++;
  source->unstarted_playbacks++;
  Score *score = current_score(source);
  follower->engine = score ? score_engine(score) : atomic_exchange(&source->lent, NULL);
  if (score && score->is_music && follower->engine) {
    guard(source);
    follower->version = score->version;
    follower->next = source->followers;
    source->followers = follower;
    unguard(source);
    // Another thread may have published during the copy.
    if (source->version > score->version) lead_followers(source);
  }
  score_release(score);
}

void source_note_start(Source *source) { source->unstarted_playbacks--; }

void source_close(Source *source, Follower *follower) {
  guard(source);
  Follower **link = &source->followers;
  while (*link && *link != follower) link = &(*link)->next;
  if (*link) *link = follower->next;
  unguard(source);
  engine_release(follower->engine);
  source->playbacks--;
  source_release(source);
}
