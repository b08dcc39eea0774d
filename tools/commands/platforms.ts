import { findBrowser } from "../browser";
import { PLATFORMS } from "../exports";
import { findTemplate, type TemplateName } from "../setup/templates";
import { Failure, findOnPath } from "../shell";
import pack from "./package";
import test from "./test";

const NO_WINE = "--no-wine";
const PROGRAMS = {
  wine: "wine and wine64",
  "qemu-aarch64": "qemu-user",
  "xvfb-run": "xvfb, xauth and libgl1-mesa-dri",
};

/**
 * Runs the addon on other platforms, or on Windows in an exported game. It needs more than `npm test`
 * may ask for. The arguments go to Vitest, but for `--no-wine`, which leaves Windows out.
 */
export default async function platforms(values: string[]): Promise<void> {
  process.env.TIMBREL_TESTS = "platforms";
  if (process.platform === "win32") {
    await findTemplate("windows");
    return test(["windows.test", ...values]);
  }
  const hasWine = !values.includes(NO_WINE);
  for (const [program, debianPackage] of Object.entries(PROGRAMS)) {
    if (!findOnPath(program) && (hasWine || program !== "wine"))
      throw new Failure(`This needs ${program}. Install Debian's ${debianPackage}.`);
  }
  findBrowser();
  for (const name of Object.keys(PLATFORMS) as TemplateName[])
    if (hasWine || name !== "windows") await findTemplate(name);
  await pack([]);
  await test(
    values.flatMap((value) => (value === NO_WINE ? ["--exclude", "**/windows.test.ts"] : value)),
  );
}
