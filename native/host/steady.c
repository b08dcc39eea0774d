#include "steady.h"

#include "js_audio.h"
#include "mixer.h"

// This is less than one block of the mixer, at any mix rate.
#define STEP_TOLERANCE_SECONDS 0.002

bool steady_frame_run(SteadyFrame *steady) {
  Engine *engine = steady->engine;
  if (!engine || steady->call_count != runtime_call_count()) return false;
  if (engine_has_report(engine) || engine_status(engine, STATUS_BUSY) != 1) return false;
  if (JS_IsUndefined(steady->feed.value)) return mixer_seconds() - engine_mixed_until(engine) < STEP_TOLERANCE_SECONDS;

  JSContext *js = runtime_enter();
  if (!js) return false;
  JSValue now = JS_NewFloat64(js, mixer_seconds());
  bool is_fed = JS_ToBool(js, runtime_check(JS_Call(js, steady->feed.value, JS_UNDEFINED, 1, &now))) > 0;
  runtime_leave_uncounted();
  return is_fed;
}

void steady_frame_set(SteadyFrame *steady, JSContext *js, JSValueConst answer) {
  steady_frame_clear(steady, js);
  if (!JS_IsObject(answer)) return;
  JSValue engine = JS_GetPropertyStr(js, answer, "engine");
  steady->engine = js_audio_engine_of(engine);
  JS_FreeValue(js, engine);
  if (!steady->engine) return;
  engine_retain(steady->engine);
  root_keep(&steady->feed, JS_GetPropertyStr(js, answer, "feed"));
  steady->call_count = runtime_call_count();
}

void steady_frame_clear(SteadyFrame *steady, JSContext *js) {
  if (!steady->engine) return;
  if (js) root_drop(&steady->feed);
  engine_release(steady->engine);
  steady->engine = NULL;
}
