export const PLAYER_CLASSES = ["AudioStreamPlayer", "AudioStreamPlayer2D", "AudioStreamPlayer3D"];
