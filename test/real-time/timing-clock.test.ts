import { godotSuite } from "../support/godot-suite";

godotSuite("clock");
