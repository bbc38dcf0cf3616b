// fetch, by the rules of the WHATWG standard as Node applies them. fetch.go makes each exchange.

const native = require("./native");
const { BodyStream } = require("./body.js");
const { Headers } = require("./headers.js");
const { Request, received, redirects, bodiless } = require("./messages.js");
const { percentDecode } = require("./search-params.js");
const { URL } = require("./url.js");
const { bytesOf, needs } = require("./support.js");

/**
 * What a redirect may change. A streamed body cannot be sent twice.
 * @typedef {{ url: InstanceType<typeof URL>, method: string, headers: InstanceType<typeof Headers>, body: Uint8Array | null, streamed: boolean }} Hop
 */

const maxRedirects = 20;

/** The ports of other protocols, which the standard blocks. */
const badPorts = `1 7 9 11 13 15 17 19 20 21 22 23 25 37 42 43 53 69 77 79 87 95 101 102 103 104 109 110 111 113 115 117 119 123 135 137 139 143 161 179
  389 427 465 512 513 514 515 526 530 531 532 540 548 554 556 563 587 601 636 989 990 993 995 1719 1720 1723 2049 3659 4045 4190 5060 5061 6000 6566
  6665 6666 6667 6668 6669 6679 6697 10080`.split(/\s+/);

/** @param {unknown} reason */
const failure = (reason) => new TypeError("fetch failed", { cause: typeof reason === "string" ? new Error(reason) : reason });

/** @param {InstanceType<typeof URL>} url */
const withoutFragment = (url) => url.href.split("#")[0];

/** @param {InstanceType<typeof URL>} url */
function fetchData(url) {
  const [, type, base64, data] = /^data:\s*([^,]*?)(; *base64)?\s*,(.*)$/is.exec(withoutFragment(url)) ?? [];
  if (data === undefined) throw failure("failed to fetch the data URL");
  let bytes = percentDecode(data);
  try {
    if (base64) bytes = native.encode(require("./buffer.js").atob(native.decode(bytes, "latin1")), "latin1");
  } catch {
    throw failure("failed to fetch the data URL");
  }
  const full = (type.startsWith(";") ? `text/plain${type}` : type).replace(/;\s+/g, ";").replace(/^[^;]*|;[^=]*/g, (name) => name.toLowerCase());
  const headers = new Headers({ "content-type": /^[^\s/;]+\/[^\s/;]+(?:;|$)/.test(full) ? full : "text/plain;charset=US-ASCII" });
  return received(BodyStream.of(bytesOf(bytes)), { status: 200, statusText: "OK", headers, type: "basic", url: withoutFragment(url) });
}

/** Returns the headers to send: the caller's, and the usual ones. @param {Hop} hop @param {Record<string, any>} request */
function headersFor({ url, headers: own, body }, { mode, cache }) {
  const headers = new Headers(own);
  for (const name of ["transfer-encoding", "keep-alive", "upgrade", "expect"]) if (headers.has(name)) throw failure(`invalid ${name} header`);
  if (!/^(?:close|keep-alive)$/i.test(headers.get("connection") ?? "close")) throw failure("invalid connection header");
  if (body && Number(headers.get("content-length") ?? body.length) !== body.length) throw failure("Request body length does not match content-length header");
  const conditional = ["modified-since", "none-match", "unmodified-since", "match", "range"].some((name) => headers.has(`if-${name}`));
  const fresh = cache === "no-store" || cache === "reload" || (cache === "default" && conditional);
  const usual = {
    connection: "keep-alive",
    accept: "*/*",
    "accept-language": "*",
    "user-agent": "node",
    "accept-encoding": headers.has("range") ? "identity" : url.protocol === "https:" ? "br, gzip, deflate" : "gzip, deflate",
    pragma: fresh && "no-cache",
    "cache-control": fresh ? "no-cache" : cache === "no-cache" && "max-age=0",
  };
  for (const [name, value] of Object.entries(usual)) if (value && !headers.has(name)) headers.set(name, value);
  headers.set("sec-fetch-mode", mode);
  return [...headers];
}

/**
 * Makes one exchange. Its body keeps the connection until it ends, is cancelled, or the signal is aborted.
 * @param {Hop} hop
 * @param {InstanceType<typeof Request>} request
 */
async function send(hop, request) {
  const { url, method, body, streamed } = hop;
  const { signal } = request;
  if (url.protocol !== "http:" && url.protocol !== "https:") throw failure("unknown scheme");
  if (badPorts.includes(url.port)) throw failure("bad port");
  signal.throwIfAborted();
  const plan = { method, scheme: url.protocol.slice(0, -1), host: url.host, target: url.pathname + url.search, headers: headersFor(hop, request), body, chunked: streamed };
  let abort = () => {};
  const drop = () => {
    signal.removeEventListener("abort", drop);
    abort();
  };
  /** @type {<T>(start: (callback: (error: Error | null, result: T) => void) => void) => Promise<T>} */
  const wait = (start) =>
    new Promise((resolve, reject) => {
      signal.throwIfAborted();
      start((error, result) => {
        if (error || !result) drop();
        if (error || signal.aborted) reject(signal.aborted ? signal.reason : error);
        else resolve(result);
      });
    });
  signal.addEventListener("abort", drop);
  /** @type {import("./native.js").ResponseHead} */
  const { status, statusText, headers, read } = await wait((callback) => (abort = native.exchange(plan, callback)));
  const stream = new BodyStream({ pull: () => wait(read).then((chunk) => chunk && bytesOf(chunk)), cancel: drop });
  const empty = method === "HEAD" || bodiless.includes(status);
  if (empty) await stream.getReader().read().catch(drop); // reading to the end frees the connection for another request
  return received(empty ? null : stream, { status, statusText, headers: new Headers(headers), type: "basic", url: withoutFragment(url) });
}

/** Returns the hop that a redirect asks for. @param {Hop} hop @param {number} status @param {string} location @returns {Hop} */
function follow(hop, status, location) {
  // A header is read as Latin-1, and servers send UTF-8.
  const url = URL.parse(native.decode(native.encode(location, "latin1"), "utf8"), hop.url);
  if (!url) throw failure("Invalid URL");
  if (url.username || url.password) throw failure("URL cannot contain credentials");
  if (hop.streamed && status !== 303) throw failure("a streamed body cannot be sent again");
  const headers = new Headers(hop.headers);
  if (url.origin !== hop.url.origin) for (const name of ["authorization", "proxy-authorization", "cookie"]) headers.delete(name);
  if (status === 303 ? hop.method === "GET" || hop.method === "HEAD" : status > 303 || hop.method !== "POST") return { ...hop, url, headers };
  for (const name of ["encoding", "language", "location", "type", "length"]) headers.delete(`content-${name}`);
  return { url, headers, method: "GET", body: null, streamed: false };
}

/** Gathers the body to send, unless the request is aborted first. @param {InstanceType<typeof Request>} request @returns {Promise<Uint8Array>} */
function upload(request) {
  const { signal } = request;
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    signal.addEventListener("abort", abort);
    request.bytes().then(resolve, (cause) => reject(failure(cause))).finally(() => signal.removeEventListener("abort", abort));
  });
}

/** @param {unknown} input @param {Record<string, any>} [init] */
async function fetch(input, init) {
  needs(arguments, 1);
  const request = new Request(input, init);
  const { url, method, headers, referrer, integrity, redirect, mode, signal } = /** @type {Record<string, any>} */ (request);
  if (integrity) native.refuse("the option integrity of fetch");
  if (referrer !== "about:client" && referrer !== "") native.refuse("the option referrer of fetch");
  signal.throwIfAborted();
  const streamed = request.body !== null && !BodyStream.stateOf(request.body).whole;
  /** @type {Hop} */
  let hop = { url: new URL(url), method, headers, streamed, body: request.body && (await upload(request)) };
  if (hop.url.protocol === "data:") return fetchData(hop.url);
  const { origin } = hop.url;
  let type = "basic";
  for (let count = 0; ; count++) {
    const response = await send(hop, request);
    const location = response.headers.get("location");
    if (!redirects.includes(response.status) || redirect === "manual" || (redirect === "follow" && location === null)) {
      return Object.assign(response, { redirected: count > 0, type });
    }
    await response.body?.cancel();
    if (redirect === "error") throw failure("unexpected redirect");
    if (count === maxRedirects) throw failure("redirect count exceeded");
    hop = follow(hop, response.status, `${location}`);
    if (hop.url.origin === origin) continue;
    if (mode !== "cors") native.refuse(`the option mode: ${mode} of fetch, with a redirect to another origin`);
    type = "cors";
  }
}

module.exports = { fetch };
