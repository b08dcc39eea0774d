import {
  argument,
  builtIn,
  DICTIONARIES,
  describe,
  exported,
  GodotObject,
  godotClass,
  host,
  int,
  isEditor,
  isShipped,
  method,
  object,
  type PathProperty,
  type PropertyInfo,
  resourceOrNull,
  STRING,
  toArray,
  toDictionary,
  Usage,
  type Variant,
  VariantType,
  virtual,
} from "../binding";
import { refuse } from "../checks";
import { checkSoundFontSize } from "../formats/soundfont/file";
import { openSoundFont } from "../formats/soundfont/repack";
import { SoundFont } from "../formats/soundfont/soundfont";
import { HostData } from "../graph/signal";
import { interruptibly } from "../interruptibly";
import { Bank, drumPlace, type Place, programPlace } from "../sequence/bank";
import { BUILT_IN_SETS, placeOfProperty, propertyOfPlace } from "../sequence/bank-properties";
import { DRUM_KIT, PROGRAMS } from "../sequence/general-midi";
import { BankReference } from "./bank-reference";
import { importedResource, namingFile, readFile } from "./files";
import { type ResourceHolder, refuseCycle } from "./resource-cycles";
import { GODOT_ARRAYS } from "./soundfont-bytes";
import { newGraphPatch, SynthPatch } from "./synth-patch";

const PATCH = resourceOrNull("SynthPatch");
const [PROGRAM, KEY] = [argument("program", int()), argument("key", int())];
const [VARIATION, KIT] = [argument("variation", int(), 0), argument("kit", int(), 0)];
/** The inspector has a place for each of these, whether it has a patch or not. */
const USUAL_PLACES = [
  ...PROGRAMS.map((_, program) => programPlace(program, 0)),
  ...Object.keys(DRUM_KIT).map((key) => drumPlace(Number(key), 0)),
];

/**
 * Returns a second array on the same bytes, so that a script which changes its own array does not
 * change this one.
 */
function shared(bytes: Variant): Variant {
  return host.construct(VariantType.PackedByteArray, bytes);
}

function newBank(bytes: Variant): Variant {
  const resource = host.create("SynthBank");
  (SynthBank.of(resource) as SynthBank).open(bytes);
  return resource;
}

@godotClass<SynthBank>({
  name: "SynthBank",
  base: "Resource",
  help:
    "The instruments of General MIDI, which a SynthSequence's tracks play.\n\n" +
    "A `.sf2` or `.sf3` file in the project loads as one. To replace a few instruments, give a new bank " +
    "those patches, and another bank as its `fallback`. In a song, a patch gets the level of its program.",
  example: `var bank := SynthBank.new()
bank.fallback = load("res://addons/timbrel/banks/natural.tres")
bank.set_patch(0, load("res://addons/timbrel/presets/lead_chip.tres"))
var song := SynthSequence.new()
song.bank = bank
song.add_pattern(song.add_track(), 0.0, "C4 E4 G4 C5", 0.5)
var player := AudioStreamPlayer.new()
add_child(player)
player.stream = song
player.play()`,
  listsPaths: true,
})
export class SynthBank extends GodotObject implements ResourceHolder {
  readonly bank = new Bank<Variant>((patch) => (SynthPatch.of(patch) as SynthPatch).design());
  /** The sequences that play this bank, and the banks that fall back on it. */
  readonly listeners = new Set<() => void>();
  private fallbackResource: Variant | null = null;
  private builtInName = "";
  private soundFontBytes: Variant | undefined;
  /** The patches and the fallback whose changes it follows, and in how many places it has each. */
  private readonly followed = new Map<SynthPatch | SynthBank, number>();
  private readonly onChanged = (): void => {
    this.bank.noteChange();
    for (const listener of [...this.listeners]) listener();
    this.self.callOnLeaving("emit_changed");
  };

  get fallback(): Variant | null {
    return this.fallbackResource;
  }

  @exported({
    type: resourceOrNull("SynthBank"),
    help: "Another bank, which plays whatever this one lacks.",
  })
  set fallback(resource: Variant | null) {
    refuseCycle(this.self, resource);
    this.bank.fallback = SynthBank.of(resource)?.bank ?? null;
    this.follow(SynthBank.of(this.fallbackResource), SynthBank.of(resource));
    this.fallbackResource = resource;
    this.onChanged();
  }

  get built_in(): string {
    return this.builtInName;
  }

  @exported({
    type: STRING,
    isStorageOnly: true,
    help: "For the addon's own banks: which of its sets of instruments this one has.",
  })
  set built_in(name: string) {
    if (name === this.builtInName) return;
    this.bank.instruments =
      name === ""
        ? undefined
        : (BUILT_IN_SETS.get(name) ??
          refuse("built_in", name, [...BUILT_IN_SETS.keys()].join(" or ")));
    this.builtInName = name;
    this.soundFontBytes = undefined;
    this.onChanged();
  }

  get soundfont(): Variant {
    return this.soundFontBytes ? shared(this.soundFontBytes) : host.packBytes(new ArrayBuffer(0));
  }

  @exported({
    type: builtIn("PackedByteArray"),
    isStorageOnly: true,
    help: "Its SoundFont as it is saved: an `.sf2` file.",
  })
  set soundfont(bytes: Variant) {
    if (!bytes.call("is_empty")) this.open(bytes);
    else if (this.soundFontBytes) {
      this.dropInstruments();
      this.onChanged();
    }
  }

  @method({
    help: "A patch for any synth or player, or null. `variation` is MIDI's bank number, and falls back to 0. A patch that the bank was not given is a new one each time.",
    arguments: [PROGRAM, VARIATION],
    result: PATCH,
  })
  get_patch(program: number, variation: number): Variant | null {
    return this.patchAt(programPlace(program, variation));
  }

  @method({
    help: "Gives a program a patch. Null removes it.",
    arguments: [PROGRAM, argument("patch", PATCH), VARIATION],
  })
  set_patch(program: number, patch: Variant | null, variation: number): void {
    this.put(programPlace(program, variation), patch);
  }

  @method({
    help: "As `get_patch`, for the drum on `key`. It sounds at its own `frequency`. A missing kit falls back to 0.",
    arguments: [KEY, KIT],
    result: PATCH,
  })
  get_drum(key: number, kit: number): Variant | null {
    return this.patchAt(drumPlace(key, kit));
  }

  @method({
    help: "Gives a drum a patch, or removes it with null. In a song, the patch plays at its own `frequency` and for its own `duration`.",
    arguments: [KEY, argument("patch", PATCH), KIT],
  })
  set_drum(key: number, patch: Variant | null, kit: number): void {
    this.put(drumPlace(key, kit), patch);
  }

  @method({
    help: "Lists the programs that the bank and its fallbacks play. Each has `program`, which is 128 for a kit, `variation` and `name`.",
    result: DICTIONARIES,
  })
  get_programs(): Variant {
    return toArray(
      this.bank
        .getPrograms()
        .map(({ program, variation, name }) =>
          toDictionary({ program: BigInt(program), variation: BigInt(variation), name }),
        ),
    );
  }

  @method({
    help: "Reads an `.sf2` or `.sf3` file. On a thread, it does not hold up the game. Null if it cannot.",
    arguments: [argument("path", STRING)],
    result: object("SynthBank"),
  })
  static load_soundfont(path: string): Variant {
    return namingFile(
      path,
      () => importedResource(path, "SynthBank") ?? newBank(readFile(path, checkSoundFontSize)),
    );
  }

  @method({
    help: "As `load_soundfont`, from a file's bytes.",
    arguments: [argument("bytes", builtIn("PackedByteArray"))],
    result: object("SynthBank"),
  })
  static load_soundfont_buffer(bytes: Variant): Variant {
    return newBank(bytes);
  }

  /** Godot calls this before it reloads the bank, since a file leaves out default values. */
  @virtual()
  _reset_state(): void {
    this.empty();
    this.onChanged();
  }

  heldResources(): (Variant | null)[] {
    return [this.fallbackResource, ...this.bank.givenPatches().map(({ patch }) => patch)];
  }

  open(given: Variant): void {
    const { bytes, file } = interruptibly(() => openSoundFont(GODOT_ARRAYS, shared(given)));
    const data = new HostData(host.blobOfBytes(bytes, bytes.call("size")));
    this.bank.instruments = interruptibly(() => new SoundFont(file, data));
    this.soundFontBytes = bytes;
    this.builtInName = "";
    this.onChanged();
  }

  override isReadOnly(): boolean {
    // Godot reads defaults from an unreferenced bank, which a call to `self` would free.
    return this.builtInName !== "" && isEditor() && isShipped(this.self);
  }

  override pathProperties(): PropertyInfo[] {
    const lock = this.isReadOnly() ? Usage.ReadOnly : 0;
    const places = [...USUAL_PLACES, ...this.bank.givenPatches().map(({ place }) => place)];
    const infos = places.map((place) =>
      describe(
        propertyOfPlace(place),
        PATCH,
        (this.bank.givenPatch(place) ? Usage.Default : Usage.Editor) | lock,
      ),
    );
    return [...new Map(infos.map((info) => [info.name, info])).values()];
  }

  protected override pathProperty(path: string): PathProperty | undefined {
    const place = placeOfProperty(path);
    return (
      place && {
        type: PATCH,
        get: () => this.bank.givenPatch(place),
        set: (patch) => this.put(place, patch as Variant | null),
      }
    );
  }

  protected override onFree(): void {
    this.empty();
  }

  private empty(): void {
    for (const { listeners } of this.followed.keys()) listeners.delete(this.onChanged);
    this.followed.clear();
    for (const { place } of this.bank.givenPatches()) this.bank.put(place, null);
    this.bank.fallback = this.fallbackResource = null;
    this.dropInstruments();
  }

  private dropInstruments(): void {
    this.bank.instruments = this.soundFontBytes = undefined;
    this.builtInName = "";
  }

  private put(place: Place, patch: Variant | null): void {
    refuseCycle(this.self, patch);
    this.follow(SynthPatch.of(this.bank.givenPatch(place)), SynthPatch.of(patch));
    this.bank.put(place, patch);
    this.onChanged();
  }

  private patchAt(place: Place): Variant | null {
    const found = this.bank.find(place);
    if (!found?.builtIn) return found?.patch ?? null;
    const owner = this.resourceOf(found.bank);
    const patch = newGraphPatch(found.design, found.builtIn.makeGraph(new BankReference(owner)));
    patch.call("set_name", found.builtIn.name);
    return patch;
  }

  /**
   * Returns the resource of this bank or of one of its fallbacks, in a Variant that keeps it alive.
   */
  private resourceOf(bank: Bank<Variant>): Variant {
    if (bank === this.bank) return host.construct(VariantType.Object, this.self);
    return (SynthBank.of(this.fallbackResource) as SynthBank).resourceOf(bank);
  }

  /** Follows the changes of `fresh` in one place where it followed those of `old`. */
  private follow(old?: SynthPatch | SynthBank, fresh?: SynthPatch | SynthBank): void {
    const { followed } = this;
    if (fresh) followed.set(fresh, (followed.get(fresh) ?? 0) + 1);
    fresh?.listeners.add(this.onChanged);
    if (!old) return;
    followed.set(old, (followed.get(old) ?? 1) - 1);
    if (followed.get(old) !== 0) return;
    followed.delete(old);
    old.listeners.delete(this.onChanged);
  }
}
