import { godotSuite } from "../support/godot-suite";

godotSuite("build_profile", { isEditor: true });
