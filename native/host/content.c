#include "content.h"

#include <stdlib.h>

#include "mixer.h"

Content *content_new(Parts *parts, uint64_t version, bool is_song) {
  Content *content = malloc(sizeof(Content));
  if (!content) {
    parts_release(parts);
    return NULL;
  }
  *content = (Content){
      .references = 1, .version = version, .parts = parts, .is_song = is_song, .length_seconds = UNMEASURED};
  return content;
}

void content_release(Content *content) {
  if (!content || --content->references > 0) return;
  parts_release(content->parts);
  engine_release(content->original);
  free(content);
}

// Two threads may both do the work. The engine of the first to finish is kept.
void content_measure(Content *content) {
  if (content->original) return;
  Engine *none = NULL, *engine = engine_new(content->parts, mixer_rate());
  content->length_seconds = engine ? engine_measure_length(engine) : 0;
  if (!atomic_compare_exchange_strong(&content->original, &none, engine)) engine_release(engine);
}

Engine *content_new_engine(Content *content) {
  if (content->is_song) return engine_new(content->parts, mixer_rate());
  content_measure(content);
  return content->original ? engine_clone(content->original) : NULL;
}
