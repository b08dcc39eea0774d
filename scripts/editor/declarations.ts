// What the editor's own classes declare alike.

import { argument, VariantType, variant } from "../binding";

export const HIDDEN = { help: "", isHidden: true };

export const ANY_OBJECT = argument("object", {
  ...variant((value) => value),
  variantType: VariantType.Object,
});
