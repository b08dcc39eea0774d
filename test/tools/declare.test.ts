import { expect, test } from "vitest";
import { GodotObject, godotClass } from "../../scripts/binding";

const declare = (options) =>
  godotClass({ base: "Node", help: "", ...options })(class extends GodotObject {});

test("a name that is declared twice fails the build", () => {
  declare({ name: "Parent", properties: [{ name: "level" }] });
  expect(() => declare({ name: "Parent" })).toThrow("declares Parent twice");
  expect(() =>
    declare({ name: "Child", base: "Parent", methods: [{ name: "get_level" }] }),
  ).toThrow("Child declares get_level twice");
});
