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
