#include "subscribers.h"

void subscribers_add(Subscribers *list, Subscriber *subscriber) {
  spin_lock(&list->lock);
  subscriber->next = list->first;
  list->first = subscriber;
  spin_unlock(&list->lock);
}

void subscribers_remove(Subscribers *list, Subscriber *subscriber) {
  spin_lock(&list->lock);
  Subscriber **link = &list->first;
  while (*link && *link != subscriber) link = &(*link)->next;
  if (*link) *link = subscriber->next;
  spin_unlock(&list->lock);
}

// Returns an engine that is older than `version` and marks it as up to date, or returns NULL. The
// engine is retained, since its playback may be freed while it loads.
static Engine *take_outdated(Subscribers *list, uint64_t version) {
  spin_lock(&list->lock);
  Subscriber *subscriber = list->first;
  while (subscriber && subscriber->version >= version) subscriber = subscriber->next;
  Engine *engine = subscriber ? subscriber->engine : NULL;
  if (engine) {
    engine_retain(engine);
    subscriber->version = version;
  }
  spin_unlock(&list->lock);
  return engine;
}

void subscribers_update(Subscribers *list, const Content *content) {
  for (Engine *engine; (engine = take_outdated(list, content->version));) {
    engine_load(engine, content->parts);
    engine_release(engine);
  }
}

void subscribers_note_start(Subscribers *list, Subscriber *subscriber, int limit) {
  spin_lock(&list->lock);
  subscriber->start_number = ++list->start_count;
  subscriber->must_fade_out = false;
  while (limit > 0) {
    int count = 0;
    Subscriber *oldest = subscriber;
    for (Subscriber *each = list->first; each; each = each->next) {
      uint64_t number = each->start_number;
      count += number > 0;
      if (number > 0 && number < oldest->start_number) oldest = each;
    }
    if (count <= limit || oldest == subscriber) break;
    oldest->start_number = 0;
    oldest->must_fade_out = true;
  }
  spin_unlock(&list->lock);
}
