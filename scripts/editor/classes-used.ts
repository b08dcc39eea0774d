/**
 * The engine classes that a game needs for Timbrel, although none of its scenes may name them. A build
 * profile's "Detect from Project" keeps these, with their parents.
 */
export const CLASSES_USED = [
  "AudioEffect",
  "AudioStreamGenerator",
  "AudioStreamOggVorbis",
  "AudioStreamPlayer",
  "AudioStreamWAV",
  "ConfigFile",
  "FileAccess",
];
