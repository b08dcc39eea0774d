import { createHash } from "node:crypto";
import { expect, test, vi } from "vitest";
import { download } from "../../tools/setup/godot-release";

test("a download is used only if it has its checksum", async () => {
  vi.spyOn(console, "error").mockImplementation(() => {});
  const checksum = createHash("sha512").update("genuine").digest("hex");
  expect(Buffer.from(await download("data:,genuine", checksum)).toString()).toBe("genuine");
  await expect(download("data:,forged", checksum)).rejects.toThrow("It was not used");
});
