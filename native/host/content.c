#include "content.h"

#include <stdlib.h>

#include "mixer.h"

Content *content_new(Parts *parts, Blob *controls, uint64_t version, bool is_song) {
  Content *content = malloc(sizeof(Content));
  if (!content) {
    parts_release(parts);
    return NULL;
  }
  *content = (Content){
      .references = 1, .version = version, .parts = parts, .is_song = is_song, .length_seconds = UNMEASURED};
  content->controls = blob_retain(controls);
  return content;
}

void content_release(Content *content) {
  if (!content || --content->references > 0) return;
  parts_release(content->parts);
  blob_release(content->controls);
  engine_release(content->original);
  free(content);
}

// Two threads may both build the original. That of the first to finish is kept.
Engine *content_new_engine(Content *content) {
  if (content->is_song) return engine_new(content->parts, mixer_rate());
  if (!content->original) {
    Engine *none = NULL, *engine = engine_new(content->parts, mixer_rate());
    if (!atomic_compare_exchange_strong(&content->original, &none, engine)) engine_release(engine);
  }
  return content->original ? engine_clone(content->original) : NULL;
}

double content_length(Content *content) {
  if (content->length_seconds == UNMEASURED) {
    Engine *engine = content_new_engine(content);
    content->length_seconds = engine ? engine_measure_length(engine) : 0;
    engine_release(engine);
  }
  return content->length_seconds;
}
