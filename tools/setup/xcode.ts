import { attempt, Failure } from "../shell";

/** Returns the folder of the iOS SDK that Xcode has. */
export async function findIosSdk(): Promise<string> {
  const { status, output } = await attempt(["xcrun", "--sdk", "iphoneos", "--show-sdk-path"]);
  // Any warnings of xcrun come before the path.
  if (status === 0) return output.trim().split("\n").at(-1) as string;
  throw new Failure("Building for iOS needs a Mac with Xcode and its iOS SDK.");
}
