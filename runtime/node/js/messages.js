// Request and Response.

const native = require("./native");
const { BodyStream, readAll } = require("./body.js");
const { Headers, immutable } = require("./headers.js");
const { URL, URLSearchParams } = require("./url.js");
const { bytesOf, needs, tag } = require("./support.js");

/** @typedef {InstanceType<typeof BodyStream>} Stream */
/** @typedef {Record<string, any>} Init */

const redirects = [301, 302, 303, 307, 308];
const bodiless = [101, 103, 204, 205, 304];

/** @param {Stream | null} body */
const isUnusable = (body) => body !== null && (body.locked || BodyStream.stateOf(body).used);

/** Returns the stream of a body, and gives the headers its type. @param {any} body @param {InstanceType<typeof Headers>} headers @returns {Stream | null} */
function extract(body, headers) {
  if (body === null || body === undefined) return null;
  if (body instanceof BodyStream && isUnusable(body)) throw new TypeError("Response body object should not be disturbed or locked");
  if (body instanceof BodyStream) return body;
  if (body instanceof ArrayBuffer || ArrayBuffer.isView(body)) return BodyStream.of(bytesOf(body).slice());
  if (typeof body[Symbol.asyncIterator] === "function") return BodyStream.from(body);
  if (/^(?:Blob|File|FormData)$/.test(body[Symbol.toStringTag])) native.refuse(`a ${body[Symbol.toStringTag]} as the option body`);
  const type = body instanceof URLSearchParams ? "application/x-www-form-urlencoded" : "text/plain";
  if (!headers.has("content-type")) headers.set("content-type", `${type};charset=UTF-8`);
  return BodyStream.of(bytesOf(native.encode(`${body}`, "utf8")));
}

/** @param {unknown} init @returns {Init} */
function dictionary(init) {
  if (init !== undefined && init !== null && Object(init) !== init) throw new TypeError(`Expected ${String(init)} to be an object.`);
  return init ?? {};
}

/** @param {unknown} address */
function parse(address) {
  try {
    return new URL(address);
  } catch (cause) {
    throw new TypeError(`Failed to parse URL from ${address}`, { cause });
  }
}

/** @type {(message: Message) => Stream | null} gives a copy of the body, and leaves the message another */
let forkBody;

/** What a request and a response have in common. */
class Message {
  #body;

  static {
    forkBody = (message) => {
      if (isUnusable(message.#body)) throw new TypeError("Body has already been consumed.");
      const [kept, copy] = message.#body?.tee() ?? [null, null];
      message.#body = kept;
      return copy;
    };
  }

  /** @param {Stream | null} body */
  constructor(body) {
    this.#body = body;
  }

  get body() {
    return this.#body;
  }

  get bodyUsed() {
    return this.#body !== null && BodyStream.stateOf(this.#body).used;
  }

  async bytes() {
    if (isUnusable(this.#body)) throw new TypeError("Body is unusable: Body has already been read");
    return readAll(this.#body);
  }

  async arrayBuffer() {
    return (await this.bytes()).buffer;
  }

  async text() {
    const text = native.decode(await this.bytes(), "utf8");
    return text.startsWith("\ufeff") ? text.slice(1) : text;
  }

  async json() {
    return JSON.parse(await this.text());
  }
}
native.lacks(Message.prototype, "body", "blob formData");

/** The options that are one of a few words, the usual one first. */
const choices = {
  referrerPolicy: ["", "no-referrer", "no-referrer-when-downgrade", "same-origin", "origin", "strict-origin", "origin-when-cross-origin", "strict-origin-when-cross-origin", "unsafe-url"],
  mode: ["cors", "same-origin", "no-cors"],
  credentials: ["same-origin", "omit", "include"],
  cache: ["default", "no-store", "reload", "no-cache", "force-cache", "only-if-cached"],
  redirect: ["follow", "manual", "error"],
  duplex: ["half"],
};

/** @param {unknown} given */
function methodOf(given) {
  const method = `${given}`;
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(method)) throw new TypeError(`'${method}' is not a valid HTTP method.`);
  if (/^(?:CONNECT|TRACE|TRACK)$/i.test(method)) throw new TypeError(`'${method}' HTTP method is unsupported.`);
  return /^(?:DELETE|GET|HEAD|OPTIONS|POST|PUT)$/i.test(method) ? method.toUpperCase() : method;
}

class Request extends Message {
  /** @param {unknown} input @param {Init} [given] */
  constructor(input, given) {
    needs(arguments, 1);
    const init = dictionary(given);
    /** @type {Init} */
    const base = input instanceof Request ? input : { url: `${input}`, body: null };
    /** @param {string} name */
    const option = (name) => (init[name] === undefined ? base[name] : init[name]);
    const url = parse(base.url);
    if (url.username || url.password) throw new TypeError(`Request cannot be constructed from a URL that includes credentials: ${base.url}`);
    if (init.dispatcher) native.refuse("the option dispatcher of fetch");
    if (init.window) throw new TypeError("'window' option must be null");
    const method = methodOf(option("method") ?? "GET");
    const headers = new Headers(option("headers"));
    let body = extract(init.body, headers);
    if ((body ?? base.body) && (method === "GET" || method === "HEAD")) throw new TypeError("Request with GET/HEAD method cannot have body.");
    if (body && !BodyStream.stateOf(body).whole && !init.duplex) throw new TypeError("RequestInit: duplex option is required when sending a body.");
    if (!body && base.body) {
      if (isUnusable(base.body)) throw new TypeError("Cannot construct a Request with a Request object that has already been used.");
      body = forkBody(/** @type {Request} */ (input));
      base.body.cancel(); // the old request gives its body up
    }
    super(body);
    this.method = method;
    this.url = url.href;
    this.headers = headers;
    this.destination = "";
    /** @type {string} */
    this.referrer = `${option("referrer") ?? "about:client"}`;
    for (const [name, words] of Object.entries(choices)) {
      const word = `${option(name) ?? words[0]}`;
      if (!words.includes(word)) throw new TypeError(`${word} is not an accepted value of ${name}. Expected one of ${words.join(", ")}.`);
      Reflect.set(this, name, word);
    }
    if (option("cache") === "only-if-cached" && option("mode") !== "same-origin") throw new TypeError("'only-if-cached' can be set only with 'same-origin' mode");
    /** @type {string} */
    this.integrity = `${option("integrity") ?? ""}`;
    this.keepalive = Boolean(option("keepalive"));
    /** @type {AbortSignal} */
    this.signal = option("signal") ?? new (require("./web.js").AbortController)().signal;
    if (typeof this.signal.aborted !== "boolean") throw new TypeError("Expected signal to be an instance of AbortSignal.");
  }

  clone() {
    return new Request(this, { body: forkBody(this), duplex: "half" });
  }
}

class Response extends Message {
  /** @param {unknown} [body] @param {Init} [init] */
  constructor(body, init) {
    const { status = 200, statusText = "", headers: given } = dictionary(init);
    const code = status & 0xffff;
    if (code < 200 || code > 599) throw new RangeError('init["status"] must be in the range of 200 to 599, inclusive.');
    if (/[^\t -~\x80-\xff]/.test(statusText)) throw new TypeError("Invalid statusText");
    const headers = new Headers(given);
    super(extract(body, headers));
    if (this.body && bodiless.includes(code)) throw new TypeError(`Response constructor: Invalid response status code ${code}`);
    this.status = code;
    this.statusText = `${statusText}`;
    this.headers = headers;
    this.ok = code < 300;
    this.redirected = false;
    this.type = "default";
    this.url = "";
  }

  /** @param {unknown} value @param {Init} [init] */
  static json(value, init) {
    const text = JSON.stringify(value);
    if (text === undefined) throw new TypeError("Value is not JSON serializable");
    const headers = new Headers(init?.headers);
    if (!headers.has("content-type")) headers.set("content-type", "application/json");
    return new Response(text, { status: init?.status, statusText: init?.statusText, headers });
  }

  /** @param {unknown} address */
  static redirect(address, status = 302) {
    const location = parse(address).href;
    if (!redirects.includes(Number(status))) throw new RangeError(`Invalid status code ${status}`);
    return received(null, { status: Number(status), headers: new Headers({ location }) });
  }

  static error() {
    return received(null, { status: 0, type: "error" });
  }

  clone() {
    const headers = new Headers(this.headers);
    if (immutable.has(this.headers)) immutable.add(headers);
    return Object.assign(new Response(forkBody(this)), this, { headers });
  }
}

/** Makes a response that the constructor might not allow, with headers that cannot be changed. @param {Stream | null} body @param {Init} facts */
function received(body, facts) {
  const response = Object.assign(new Response(body), facts, { ok: facts.status >= 200 && facts.status < 300 });
  immutable.add(response.headers);
  return /** @type {Response} */ (response);
}

tag(Request, Response);

module.exports = { Request, Response, received, redirects, bodiless };
