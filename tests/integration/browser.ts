/** Headless Chromium, and servers on localhost for it to visit. */
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { afterAll, afterEach, test } from "@jest/globals";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const executablePath =
  process.env.CHROMIUM ||
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find((path) => existsSync(path));

if (!executablePath) {
  const problem = "Chromium is not on the PATH, and CHROMIUM does not name it";
  if (process.env.REQUIRE_BROWSER) throw new Error(problem);
  process.stderr.write(`Skipping the browser tests: ${problem}.\n`);
}

export const browserTest = executablePath ? test : test.skip;

let browser;
const cleanUps = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});
afterAll(() => browser?.close());

/** Runs when the current test ends. */
export function afterTest(cleanUp) {
  cleanUps.push(cleanUp);
}

/** Gives the page, and `shows(text)`, which waits for its `<output>` to hold that. */
export async function visit(url) {
  browser ??= await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  const page = await browser.newPage();
  afterTest(() => page.close());
  page.setDefaultTimeout(90_000);
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  await page.goto(url);
  async function shows(text) {
    const output = page.locator("output");
    await output
      .filter({ hasText: text })
      .waitFor()
      .catch(async () => {
        throw new Error(`the page shows "${await output.textContent()}", not ${text}\n${problems.join("\n")}`);
      });
  }
  return { page, shows, problems };
}

/** A page with an `<output>`, which runs one module. */
export function pageFor(script, head = "") {
  return `<!doctype html><link rel="icon" href="data:,">${head}<output></output><script type="module" src="${script}"></script>`;
}

const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".wasm": "application/wasm",
};

/** Serves a folder as it is, and gives its address. */
export async function serve(folder) {
  const server = createServer((request, response) => {
    const path = join(folder, new URL(request.url, "http://localhost").pathname.replace(/\/$/, "/index.html"));
    if (!existsSync(path)) return response.writeHead(404).end();
    return response.writeHead(200, { "content-type": TYPES[extname(path)] ?? "text/plain" }).end(readFileSync(path));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  afterTest(() => new Promise((resolve) => server.close(resolve).closeAllConnections()));
  return `http://127.0.0.1:${server.address().port}/`;
}
