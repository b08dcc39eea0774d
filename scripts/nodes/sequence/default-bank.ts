import {
  addonFolder,
  host,
  isInstanceOf,
  loadResource,
  singleton,
  type Variant,
} from "../../binding";

export const DEFAULT_BANK_SETTING = "timbrel/default_bank";
/** The missing banks for which a warning has been given. */
const missing = new Set<string>();

type BuiltInName = "natural" | "classic";

export function builtInBankPath(name: BuiltInName): string {
  return `${addonFolder()}/banks/${name}.tres`;
}

/**
 * Loads a built-in bank. An export of selected scenes may lack its file, and then gets an equal
 * bank that is made here.
 */
export function loadBuiltInBank(name: BuiltInName): Variant {
  const loaded = loadResource(builtInBankPath(name));
  if (isInstanceOf(loaded, "SynthBank")) return loaded;
  const bank = host.create("SynthBank");
  bank.call("set_built_in", name);
  return bank;
}

export function defaultBankPath(): string {
  return String(singleton("ProjectSettings").call("get_setting", DEFAULT_BANK_SETTING, "") ?? "");
}

/** Loads the project's default bank. Returns null for the natural bank, which needs no resource. */
export function loadDefaultBank(path: string): Variant | null {
  if (path === "" || path === builtInBankPath("natural")) return null;
  if (path === builtInBankPath("classic")) return loadBuiltInBank("classic");
  const loaded = loadResource(path);
  if (isInstanceOf(loaded, "SynthBank")) return loaded;
  if (!missing.has(path))
    host.warning(
      `Timbrel: The project setting ${DEFAULT_BANK_SETTING} is ${path}, which is no SynthBank. The natural bank plays instead.`,
    );
  missing.add(path);
  return null;
}
