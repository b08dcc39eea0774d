import { findBrowser } from "../browser";
import { PLATFORMS } from "../exports";
import { findTemplate, type TemplateName } from "../setup/templates";
import { Failure, findOnPath } from "../shell";
import pack from "./package";
import test from "./test";

const PROGRAMS = {
  wine: "wine and wine64",
  "qemu-aarch64": "qemu-user",
  "xvfb-run": "xvfb, xauth and libgl1-mesa-dri",
};

/** Runs the addon on other platforms. It needs more than `npm test` may ask for. The arguments go to Vitest. */
export default async function platforms(values: string[]): Promise<void> {
  for (const [program, debianPackage] of Object.entries(PROGRAMS)) {
    if (!findOnPath(program))
      throw new Failure(`This needs ${program}. Install Debian's ${debianPackage}.`);
  }
  findBrowser();
  for (const name of Object.keys(PLATFORMS) as TemplateName[]) await findTemplate(name);
  await pack([]);
  process.env.TIMBREL_TESTS = "platforms";
  await test(values);
}
