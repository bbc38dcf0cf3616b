// The browser that CHROMIUM names. It reaches nothing but this machine.

import { after, before } from "node:test";
import { chromium } from "playwright-core";

/** A name for the loopback address that a browser does not trust as it does localhost. */
export const insecureHost = "app.test";

export const loopback = { host: "127.0.0.1", port: 0, allowedHosts: [insecureHost] };

let browser;

before(async () => {
  const rules = `MAP ${insecureHost} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1`;
  const args = ["--disable-gpu", "--disable-quic", "--no-proxy-server", `--host-resolver-rules=${rules}`];
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args });
});
after(() => browser?.close());

/** Returns a page that is closed after the test. `page.errors` has what the page has thrown. */
export async function newPage(t) {
  const page = await browser.newPage();
  t.after(() => page.close());
  page.setDefaultTimeout(60_000);
  page.errors = [];
  page.on("pageerror", (error) => page.errors.push(error.message));
  return page;
}

/** Opens the page of a Vite server, and closes both after the test. */
export async function open(t, server, host = loopback.host) {
  const page = await newPage(t);
  t.after(() => server.close());
  page.on("framenavigated", () => (page.errors = [])); // Vite reloads a page for a dependency that it finds late
  await page.goto(server.resolvedUrls.local[0].replace(loopback.host, host), { waitUntil: "commit" });
  return page;
}
