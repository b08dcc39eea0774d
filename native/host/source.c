#include "source.h"

#include <stdlib.h>

#include "../platform.h"
#include "mixer.h"

#define UNMEASURED -1.0

typedef struct {
  atomic_int references;
  Parts *parts;
  // Built and measured once, and never played: playbacks get clones of it.
  _Atomic(Engine *) master;
  _Atomic double length_seconds;
} Score;

struct Source {
  atomic_int references, playbacks, unstarted_playbacks;
  atomic_flag guard; // of the next two, for a few instructions
  _Atomic(Score *) score;
  uint64_t version;
  _Atomic double length_seconds, preview_seconds;
  _Atomic(Engine *) lent;
  atomic_bool keeps_time;
};

static void score_release(Score *score) {
  if (!score || --score->references > 0) return;
  parts_free(score->parts);
  engine_release(score->master);
  free(score);
}

// Two threads may both do the work. The first to finish has it kept.
static void score_prepare(Score *score) {
  if (score->master) return;
  Engine *none = NULL, *engine = engine_new(score->parts, mixer_rate());
  score->length_seconds = engine ? engine_measure_cue(engine) : 0;
  if (!atomic_compare_exchange_strong(&score->master, &none, engine)) engine_release(engine);
}

static void guard(Source *source) {
  while (atomic_flag_test_and_set(&source->guard)) platform_yield();
}

static void unguard(Source *source) { atomic_flag_clear(&source->guard); }

// The caller releases it.
static Score *prepared_score(Source *source) {
  guard(source);
  Score *score = source->score;
  if (score) score->references++;
  unguard(source);
  if (!score) return NULL;
  score_prepare(score);
  guard(source);
  if (source->score == score) source->length_seconds = score->length_seconds;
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

void source_publish(Source *source, Parts *parts, uint64_t version, double preview_seconds) {
  Score *score = malloc(sizeof(Score));
  if (!score) return parts_free(parts);
  *score = (Score){.references = 1, .parts = parts, .length_seconds = UNMEASURED};
  if (source->playbacks > 0) score_prepare(score);

  // An interactive stream reads a position and then the length, and crashes if that is less.
  double length = score->length_seconds, old_length = source->length_seconds;
  bool shrinks = length > 0 && (length < old_length || old_length == 0);
  if (shrinks) mixer_lock();
  guard(source);
  if (version > source->version) {
    source->version = version;
    source->length_seconds = length;
    source->preview_seconds = preview_seconds;
    score = atomic_exchange(&source->score, score);
  }
  unguard(source);
  if (shrinks) mixer_unlock();
  score_release(score);
}

void source_lend(Source *source, Engine *engine) {
  if (engine) engine_retain(engine);
  engine_release(atomic_exchange(&source->lent, engine));
}

void source_keep_time(Source *source, bool keeps_time) { source->keeps_time = keeps_time; }
bool source_keeps_time(Source *source) { return source->keeps_time; }
bool source_has_score(Source *source) { return source->score != NULL; }

double source_length(Source *source) {
  double seconds = source->length_seconds;
  if (seconds == UNMEASURED) {
    Score *score = prepared_score(source);
    seconds = score->length_seconds;
    score_release(score);
  }
  bool is_cut = source->unstarted_playbacks > 0 && seconds > source->preview_seconds;
  return is_cut ? source->preview_seconds : seconds;
}

Engine *source_open(Source *source) {
  source->references++;
  source->playbacks++;
  source->unstarted_playbacks++;
  Score *score = prepared_score(source);
  if (!score) return atomic_exchange(&source->lent, NULL);
  Engine *engine = score->master ? engine_clone(score->master) : NULL;
  score_release(score);
  return engine;
}

void source_note_start(Source *source) { source->unstarted_playbacks--; }

void source_close(Source *source) {
  source->playbacks--;
  source_release(source);
}
