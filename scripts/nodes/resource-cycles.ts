// Godot can neither save nor free resources that hold each other, so no such chain is ever closed.

import { fromArray, GodotObject, Usage, type Variant, VariantType } from "../binding";
import { InputError } from "../checks";

/** One of Timbrel's resources that holds others. */
export interface ResourceHolder {
  heldResources(): readonly (Variant | null)[];
}

const BANK_ADVICE =
  " If a patch plays its own SoundFont, give it to a new bank that has the SoundFont as its fallback.";

/** Godot's own streams, such as a playlist, may hold patches too. */
function heldBy(resource: Variant): readonly (Variant | null)[] {
  const own = GodotObject.of(resource) as Partial<ResourceHolder> | undefined;
  if (own) return own.heldResources?.() ?? [];
  return (fromArray(resource.call("get_property_list")) as Variant[])
    .filter(
      (info) =>
        info.get("type") === VariantType.Object && info.get<number>("usage") & Usage.Storage,
    )
    .map((info) => resource.get<Variant | null>(info.get("name")));
}

/** Throws if one of `resources` is `holder`, or holds it by way of others. */
export function refuseCycle(holder: Variant, ...resources: (Variant | null)[]): void {
  const holderId = holder.objectId();
  const seen = new Set<bigint>();
  const waiting = [...resources];
  let hasBank = false;
  while (waiting.length > 0) {
    const resource = waiting.pop();
    const id = resource?.objectId();
    if (!resource || !id || seen.has(id)) continue;
    hasBank ||= resource.call("is_class", "SynthBank");
    if (id === holderId)
      throw new InputError(
        `A resource cannot hold itself, even by way of others.${hasBank ? BANK_ADVICE : ""}`,
      );
    seen.add(id);
    for (const held of heldBy(resource)) waiting.push(held);
  }
}
