import { host, instantiate, isInstanceOf, singleton, type Variant } from "../binding";
import { InspectorPlugin } from "./inspector/inspector-plugin";
import type { Doors } from "./inspector/strip";
import { isPlayer, patchOfPlayer } from "./sound/players";
import { Preview } from "./sound/preview";
import { Autoplay } from "./studio/autoplay";
import { Desk } from "./studio/desk";
import { Panel } from "./studio/panel";
import { Page, Studio } from "./studio/studio";
import { inspected, isShown, scaled, vector } from "./widgets/controls";

/** Or half of the screen, if that is less. */
const PANEL_HEIGHT = 420;

export function isEditable(object: unknown): object is Variant {
  const isSound = ["Synth", "SynthPatch", "SynthGraph"].some((name) => isInstanceOf(object, name));
  return isSound || patchOfPlayer(object) !== undefined;
}

/** Ties the bottom panel and the inspector's parts to what is selected. */
export class Workshop implements Doors {
  readonly preview: Preview;
  private readonly desk: Desk;
  private readonly autoplay: Autoplay;
  private readonly panel = host.create("TimbrelPanel");
  private readonly inspector = host.create("TimbrelInspectorPlugin");
  /** The editor may name several objects in one frame, and the last one counts. */
  private selection: { object: unknown } | undefined;

  private watchedPlayer = { id: 0n, patchId: 0n };

  constructor(private readonly plugin: Variant) {
    this.preview = new Preview(plugin);
    this.desk = new Desk(this.preview);
    this.autoplay = new Autoplay(this.desk, this.panel);
    const sequencer = instantiate("SynthSequencer");
    Object.assign(InspectorPlugin.of(this.inspector) as InspectorPlugin, {
      doors: this,
      sequencer,
    });
    const screenHeight = singleton("DisplayServer")
      .call<Variant>("screen_get_size")
      .get<number>("y");
    this.panel.call("set_name", "TimbrelPanel");
    this.panel.call(
      "set_custom_minimum_size",
      vector(0, Math.min(scaled(PANEL_HEIGHT), screenHeight / 2)),
    );
    plugin.call("add_child", sequencer);
    plugin.call("add_inspector_plugin", this.inspector);
    plugin.call("add_control_to_bottom_panel", this.panel, "Synth");
  }

  close(): void {
    this.desk.history.save();
    this.plugin.call("remove_inspector_plugin", this.inspector);
    this.plugin.call("remove_control_from_bottom_panel", this.panel);
    this.panel.callOnLeaving("free");
  }

  select(object: unknown): void {
    this.selection = { object };
  }

  openSound(object: Variant): void {
    this.open(object).turnTo(Page.Sound);
  }

  openGraph(object: Variant): void {
    this.open(object).turnTo(Page.Graph);
  }

  editCopy(preset: Variant): void {
    this.open(preset);
    this.desk.editable();
  }

  /** Called each frame. */
  update(): void {
    const { desk } = this;
    desk.update();
    this.watchPlayer();
    if (this.selection) this.follow(this.selection.object);
    this.selection = undefined;
    desk.update();
    const inspector = InspectorPlugin.of(this.inspector) as InspectorPlugin;
    inspector.update();
    const shown = inspector.strips.map(({ subject }) => subject);
    if (isShown(this.panel)) {
      this.studio().update();
      shown.push(desk.subject);
    }
    this.autoplay.update(
      shown.some((subject) => subject.is(desk.subject)) && this.studio().toolbar.playsAfterEdits,
    );
    this.preview.update(shown);
  }

  /** Godot tells a plugin of a new selection, but not of a new stream on the selected player. */
  private watchPlayer(): void {
    const [object, last] = [inspected(), this.watchedPlayer];
    const id = isPlayer(object) ? object.objectId() : 0n;
    this.watchedPlayer = { id, patchId: patchOfPlayer(object)?.objectId() ?? 0n };
    if (id !== 0n && id === last.id && this.watchedPlayer.patchId !== last.patchId)
      this.selection ??= { object };
  }

  /** Closing a sub-resource leaves its owner in the inspector. */
  private follow(object: unknown): void {
    if (isInstanceOf(object, "SynthGraph")) this.openGraph(object);
    else if (isEditable(object)) this.open(object);
    else this.desk.open(inspected());
  }

  private open(object: Variant): Studio {
    this.desk.open(object);
    this.plugin.call("make_bottom_panel_item_visible", this.panel);
    return this.studio();
  }

  private studio(): Studio {
    const panel = Panel.of(this.panel) as Panel;
    if (!panel.studio) {
      // The stored sounds may use imported samples, which are not there yet when the editor starts.
      this.desk.history.restore();
      panel.studio = new Studio(this.panel, this.desk);
    }
    return panel.studio;
  }
}
