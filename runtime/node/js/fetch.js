const native = require("./native");
const { URL, URLSearchParams } = require("./url.js");
const { TextDecoder, TextEncoder, bytesOf } = require("./encoding.js");
const { tag } = require("./support.js");

/** @typedef {InstanceType<typeof import("./web.js").AbortSignal>} Signal */
/** @typedef {Iterable<[string, string]> | Record<string, string>} HeadersInit */
/** @typedef {{ method?: string, headers?: HeadersInit, body?: unknown, redirect?: string, signal?: Signal }} RequestInit */

/** @param {string} name */
function headerName(name) {
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) throw new TypeError(`"${name}" is an invalid header name.`);
  return String(name).toLowerCase();
}

class Headers {
  /** @type {Map<string, string[]>} */
  #values = new Map();

  /** @param {HeadersInit} init */
  constructor(init = {}) {
    for (const [name, value] of Symbol.iterator in init ? init : Object.entries(init)) this.append(name, value);
  }

  /** @param {string} name @param {string} value */
  append(name, value) {
    this.#values.set(headerName(name), [...(this.#values.get(headerName(name)) ?? []), String(value).trim()]);
  }

  /** @param {string} name @param {string} value */
  set(name, value) {
    this.delete(name);
    this.append(name, value);
  }

  /** @param {string} name */
  get(name) {
    return this.#values.get(headerName(name))?.join(", ") ?? null;
  }

  getSetCookie() {
    return [...(this.#values.get("set-cookie") ?? [])];
  }

  /** @param {string} name */
  has(name) {
    return this.#values.has(headerName(name));
  }

  /** @param {string} name */
  delete(name) {
    this.#values.delete(headerName(name));
  }

  keys() {
    return [...this.#values.keys()].sort().values();
  }

  values() {
    return [...this].map(([, value]) => value).values();
  }

  entries() {
    return [...this.keys()].map((name) => /** @type {[string, string]} */ ([name, this.get(name)])).values();
  }

  /** @param {(value: string, name: string, headers: Headers) => void} visit */
  forEach(visit) {
    for (const [name, value] of this) visit(value, name, this);
  }

  [Symbol.iterator]() {
    return this.entries();
  }

  /** @param {number} _depth @param {object} options */
  [native.inspect.custom](_depth, options) {
    return `Headers ${native.inspect(Object.fromEntries(this), options)}`;
  }
}

/** The reading half of a ReadableStream of bytes. */
class BodyStream {
  used = false;

  /** @param {() => Promise<Uint8Array | null>} pull gives null at the end */
  constructor(pull) {
    this.pull = pull;
  }

  /** @param {Uint8Array} bytes */
  static of(bytes) {
    const chunks = [bytes];
    return new BodyStream(async () => chunks.pop() ?? null);
  }

  /** @returns {Promise<IteratorResult<Uint8Array>>} */
  async next() {
    this.used = true;
    const value = await this.pull();
    return value ? { value, done: false } : { value: undefined, done: true };
  }

  async cancel() {
    this.pull = async () => null;
  }

  getReader() {
    return { read: () => this.next(), cancel: () => this.cancel(), releaseLock() {} };
  }

  [Symbol.asyncIterator]() {
    return this;
  }

  /** Returns a second stream of the chunks that this one has yet to give. */
  fork() {
    const { pull } = this;
    /** @type {Promise<Uint8Array | null>[]} */
    const chunks = [];
    const reader = (at = 0) => () => (chunks[at++] ??= pull());
    this.pull = reader();
    return new BodyStream(reader());
  }
}

/** What a request and a response have in common. */
class Message {
  /** @type {BodyStream | null} */
  #body = null;

  /** @param {unknown} body @param {HeadersInit | undefined} headers */
  constructor(body, headers) {
    this.headers = new Headers(headers);
    if (body === null || body === undefined || body instanceof BodyStream) {
      this.#body = body ?? null;
    } else if (body instanceof ArrayBuffer || ArrayBuffer.isView(body)) {
      this.#body = BodyStream.of(bytesOf(body).slice());
    } else {
      this.#body = BodyStream.of(new TextEncoder().encode(String(body)));
      const type = body instanceof URLSearchParams ? "application/x-www-form-urlencoded" : "text/plain";
      if (!this.headers.has("content-type")) this.headers.set("content-type", `${type};charset=UTF-8`);
    }
  }

  get body() {
    return this.#body;
  }

  get bodyUsed() {
    return this.#body?.used ?? false;
  }

  async bytes() {
    if (this.bodyUsed) throw new TypeError("Body is unusable: Body has already been read");
    const chunks = [];
    for await (const chunk of this.#body ?? []) chunks.push(chunk);
    return new Uint8Array(require("./buffer.js").Buffer.concat(chunks).buffer);
  }

  async arrayBuffer() {
    return (await this.bytes()).buffer;
  }

  async text() {
    return new TextDecoder().decode(await this.bytes());
  }

  async json() {
    return JSON.parse(await this.text());
  }
}

class Request extends Message {
  /** @param {unknown} input @param {RequestInit} [init] */
  constructor(input, init) {
    /** @type {RequestInit & { url: string }} */
    const base = input instanceof Request ? input : { url: String(input) };
    super(init?.body ?? base.body, init?.headers ?? base.headers);
    try {
      /** @type {string} */
      this.url = new URL(base.url).href;
    } catch (cause) {
      throw new TypeError(`Failed to parse URL from ${base.url}`, { cause });
    }
    /** @type {string} */
    this.method = (init?.method ?? base.method ?? "GET").toUpperCase();
    /** @type {string} */
    this.redirect = init?.redirect ?? base.redirect ?? "follow";
    /** @type {Signal | undefined} */
    this.signal = init?.signal ?? base.signal;
    if (this.body && (this.method === "GET" || this.method === "HEAD")) {
      throw new TypeError("Request with GET/HEAD method cannot have body.");
    }
  }

  clone() {
    return new Request(this, { body: this.body?.fork() });
  }
}

class Response extends Message {
  /** @param {unknown} [body] @param {{ status?: number, statusText?: string, headers?: HeadersInit }} init */
  constructor(body, { status = 200, statusText = "", headers } = {}) {
    super(body, headers);
    this.status = status;
    this.statusText = statusText;
    this.ok = status >= 200 && status < 300;
    this.redirected = false;
    this.url = "";
  }

  /** @param {unknown} value @param {{ headers?: HeadersInit }} init */
  static json(value, init = {}) {
    const headers = new Headers(init.headers);
    if (!headers.has("content-type")) headers.set("content-type", "application/json");
    return new Response(JSON.stringify(value), { ...init, headers });
  }

  clone() {
    return Object.assign(new Response(this.body?.fork(), this), { url: this.url, redirected: this.redirected });
  }
}

/** @param {unknown} input @param {RequestInit} [init] @returns {Promise<Response>} */
async function fetch(input, init) {
  const request = new Request(input, init);
  const { method, url, headers, redirect, signal } = request;
  const body = request.body && (await request.bytes());
  signal?.throwIfAborted();
  /** @param {Error} error */
  const reasonFor = (error) => (signal?.aborted ? signal.reason : error);
  /** @type {import("./native.js").ResponseHead} */
  const head = await new Promise((resolve, reject) => {
    const abort = native.fetch(method, url, [...headers], body, redirect, (error, head) => (error ? reject(reasonFor(error)) : resolve(head)));
    signal?.addEventListener("abort", () => abort());
  });
  let ended = false;
  const stream = new BodyStream(() => new Promise((resolve, reject) => {
    if (ended) return resolve(null);
    head.read((error, chunk) => {
      ended = !chunk;
      if (error) reject(reasonFor(error));
      else resolve(chunk && new Uint8Array(chunk));
    });
  }));
  return Object.assign(new Response(stream, head), { url: head.url, redirected: head.redirected });
}

tag(Headers, Request, Response);

module.exports = { fetch, Headers, Request, Response };
