// The properties that choose a node's player, for synths and sequencers.

import {
  defer,
  float,
  type GodotObject,
  Hint,
  host,
  nodePath,
  type Property,
  STRING_NAME,
  singleton,
} from "../binding";
import { PLAYER_CLASSES } from "./playback/player-classes";
import { findPlayer, type PlayerController } from "./playback/player-controller";

export interface PlayerOwner extends GodotObject {
  readonly playerController: PlayerController;
  onPlayerChanged(): void;
}

/** The hidden player is a node, which only the main thread may touch. */
function applyMix({ self, playerController }: PlayerOwner): void {
  if (host.isMainThread()) playerController.applyMix();
  else if (playerController.hasOwnPlayer()) defer(self, () => playerController.applyMix());
}

/** `owner` is what the help calls the node. */
export function playerProperties(owner: string): Property<PlayerOwner>[] {
  return [
    {
      name: "volume_db",
      type: float({ min: -80, max: 24, unit: "dB", step: 0.01 }),
      help: `The volume of the ${owner}'s own hidden player.`,
      get: ({ playerController }) => playerController.volumeDb,
      set: (node, volumeDb) => {
        node.playerController.volumeDb = volumeDb as number;
        applyMix(node);
      },
    },
    {
      name: "bus",
      type: { ...STRING_NAME, hint: Hint.Enum, hintString: "Master" },
      help: `The bus of the ${owner}'s own hidden player. As for any player, an unknown one is Master.`,
      get: ({ playerController }) => playerController.bus,
      set: (node, bus) => {
        node.playerController.bus = bus as string;
        applyMix(node);
      },
    },
    {
      name: "player",
      type: nodePath(PLAYER_CLASSES),
      help: `A player to sound through instead, such as an AudioStreamPlayer3D. The ${owner} starts and stops it, and gives its stream back when silent.`,
      get: ({ playerController }) => playerController.path,
      set: (node, path) => {
        if (path === node.playerController.path) return;
        node.playerController.path = path as string;
        node.onPlayerChanged();
      },
    },
  ];
}

export function playerWarning({ self, playerController }: PlayerOwner): string | undefined {
  const found = playerController.path === "" ? undefined : findPlayer(self, playerController.path);
  return typeof found === "string" ? `The player path ${found}` : undefined;
}

export function busNames(): string[] {
  const server = singleton("AudioServer");
  const count = server.call<number>("get_bus_count");
  return Array.from({ length: count }, (_, bus) => server.call("get_bus_name", bus));
}
