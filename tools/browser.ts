// Runs a web export in headless Chromium, which reaches nothing but this process's own server.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { basename, extname, join } from "node:path";
import { text } from "node:stream/consumers";
import { Failure, findOnPath, namedProgram, type Outcome } from "./shell";

const LOOPBACK = "127.0.0.1";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".wasm": "application/wasm",
};
/** A web export with threads needs both of these headers. */
const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};
const FLAGS = [
  "--headless --no-sandbox --no-first-run --no-proxy-server --disable-gpu --remote-debugging-pipe",
  "--disable-background-networking --disable-component-update --autoplay-policy=no-user-gesture-required",
].flatMap((line) => line.split(" "));

/**
 * Returns a script for the page that posts what Godot prints, and then its exit status, in order.
 */
function reporter(values: readonly string[]): string {
  return `let posted = Promise.resolve();
const post = (path, body) => { posted = posted.then(() => fetch(path, { method: "POST", body })); };
const fail = (error) => { post("line", "ERROR: " + (error?.stack ?? error)); post("exit", "1"); };
addEventListener("error", (event) => fail(event.error ?? event.message + " at line " + event.lineno));
addEventListener("unhandledrejection", (event) => fail(event.reason));
console.error = console.warn = console.log = (...parts) => post("line", parts.join(" "));
Object.assign(GODOT_CONFIG, { args: ${JSON.stringify(values)}, onExit: (status) => post("exit", String(status)) });
`;
}

export function findBrowser(): string {
  const browser = namedProgram("CHROMIUM") ?? ["chromium", "google-chrome"].find(findOnPath);
  if (browser) return browser;
  throw new Failure("This needs Debian's chromium, or a Chrome that CHROMIUM names.");
}

/** `page` is the export's HTML file. A run that hangs is ended, and has a null status. */
export async function runInBrowser(
  page: string,
  values: readonly string[],
  timeoutSeconds = 240,
): Promise<Outcome> {
  const lines: string[] = [];
  const ending = new EventTarget();
  let status: number | null = null;
  const answer = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const name = basename(request.url ?? "");
    const path = join(page, "..", name);
    if (request.method === "POST") {
      const body = await text(request);
      if (name === "line") lines.push(body);
      else status = Number(body);
      if (status !== null) ending.dispatchEvent(new Event("end"));
      response.end();
    } else if (extname(name) === "" || !existsSync(path)) {
      response.writeHead(404).end();
    } else {
      const file = readFileSync(path);
      response.writeHead(200, {
        ...ISOLATION,
        "Content-Type": TYPES[extname(name)] ?? "application/octet-stream",
      });
      response.end(
        path === page
          ? file.toString().replace("const engine =", (start) => reporter(values) + start)
          : file,
      );
    }
  };
  const server = createServer(
    (request, response) => void answer(request, response).catch(() => response.destroy()),
  ).listen(0, LOOPBACK);
  await once(server, "listening");
  const profile = mkdtempSync(join(tmpdir(), "timbrel-"));
  const address = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${basename(page)}`;
  const options = [
    ...FLAGS,
    `--user-data-dir=${profile}`,
    `--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE ${LOOPBACK}`,
    address,
  ];
  // The debugging pipes keep a headless browser open, and close it if this process dies.
  const browser = spawn(findBrowser(), options, {
    stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"],
    timeout: 1000 * timeoutSeconds,
    detached: true,
  });
  const closed = once(browser, "exit");
  try {
    await Promise.race([once(ending, "end"), closed]);
  } finally {
    // The whole process group is killed, since the browser's helpers would go on writing to the
    // profile.
    if (browser.pid && browser.exitCode === null && !browser.signalCode)
      process.kill(-browser.pid, "SIGKILL");
    await closed.catch(() => {});
    server.close().closeAllConnections();
    await rm(profile, { recursive: true, force: true, maxRetries: 10 });
  }
  return { status, output: `${lines.join("\n")}\n` };
}
