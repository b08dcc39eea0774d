import { ADDITIVE } from "./signals/additive";
import { ARITHMETIC } from "./signals/arithmetic";
import { CONTROLS } from "./signals/controls";
import { CUSTOM } from "./signals/custom";
import { SHAPERS } from "./signals/shapers";
import { SOURCES } from "./signals/sources";

/** The signal types, grouped as in the graph editor's menu. */
export const SIGNAL_GROUPS = {
  Sources: { ...SOURCES, ...ADDITIVE },
  Controls: CONTROLS,
  Arithmetic: ARITHMETIC,
  Shapers: SHAPERS,
  Custom: CUSTOM,
};

/** The builder's methods. */
export const SIGNAL_TYPES = {
  ...CONTROLS,
  ...SOURCES,
  ...ADDITIVE,
  ...ARITHMETIC,
  ...SHAPERS,
  ...CUSTOM,
};

export type SignalName = keyof typeof SIGNAL_TYPES;

export function isSignalName(name: unknown): name is SignalName {
  return typeof name === "string" && Object.hasOwn(SIGNAL_TYPES, name);
}
