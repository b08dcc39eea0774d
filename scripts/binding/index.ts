export * from "./declare";
export * from "./errors";
export * from "./godot";
export * from "./host";
export * from "./object";
export * from "./property-info";
export * from "./register";
export * from "./types";
