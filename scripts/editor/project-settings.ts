import { Hint, singleton, toDictionary, VariantType } from "../binding";
import { builtInBankPath, DEFAULT_BANK_SETTING } from "../nodes/sequence/default-bank";

/** A setting that is left at its initial value is not written to the project's file. */
export function declareProjectSettings(): void {
  const settings = singleton("ProjectSettings");
  const name = DEFAULT_BANK_SETTING;
  if (!settings.call("has_setting", name))
    settings.call("set_setting", name, builtInBankPath("natural"));
  settings.call("set_initial_value", name, builtInBankPath("natural"));
  settings.call("set_as_basic", name, true);
  const hint = { hint: BigInt(Hint.File), hint_string: "*.sf2,*.sf3,*.tres,*.res" };
  settings.call(
    "add_property_info",
    toDictionary({ name, type: BigInt(VariantType.String), ...hint }),
  );
}
