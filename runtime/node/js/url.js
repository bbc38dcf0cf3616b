// node:url. The parser is url.go's.

const native = require("./native");
const path = require("./path");
const { URLSearchParams, tie, escape } = require("./search-params.js");
const { coded, needs, tag } = require("./support.js");

/** @type {(input: unknown, base?: unknown) => import("./native.js").URLParts | null} */
const parse = (input, base) => native.parseURL(`${input}`, base === undefined ? base : `${base}`);

/** @param {unknown} input @param {unknown} [base] */
function parseOrThrow(input, base) {
  const parts = parse(input, base);
  if (!parts) throw Object.assign(coded(new TypeError("Invalid URL"), "ERR_INVALID_URL"), { input: `${input}` }, base !== undefined && { base: `${base}` });
  return parts;
}

const shownParts = "href origin protocol username password host hostname port pathname search searchParams hash".split(" ");

class URL {
  #parsed;
  /** Whether the parameters have changed since the URL was parsed. */
  #stale = false;
  /** @type {{ parameters: InstanceType<typeof URLSearchParams>, reset(query: string): void } | undefined} */
  #query;

  /** @param {unknown} input @param {unknown} [base] */
  constructor(input, base) {
    needs(arguments, 1);
    this.#parsed = parseOrThrow(input, base);
  }

  /** @param {unknown} input @param {unknown} [base] */
  static parse(input, base) {
    needs(arguments, 1);
    return parse(input, base) && new URL(input, base);
  }

  /** @param {unknown} input @param {unknown} [base] */
  static canParse(input, base) {
    needs(arguments, 1);
    return parse(input, base) !== null;
  }

  get #parts() {
    if (this.#stale) this.#parsed = native.changeURL(this.#parsed.href, "search", `${this.searchParams}`);
    this.#stale = false;
    return this.#parsed;
  }

  /** A change that would make the URL invalid is ignored. @param {string} part @param {unknown} value */
  #set(part, value) {
    this.#parsed = part === "href" ? parseOrThrow(value) : (native.changeURL(this.href, part, `${value}`) ?? this.#parsed);
    this.#stale = false;
    if (part === "href" || part === "search") this.#query?.reset(this.search);
  }

  get href() { return this.#parts.href; }
  set href(value) { this.#set("href", value); }
  get protocol() { return this.#parts.protocol; }
  set protocol(value) { this.#set("protocol", value); }
  get username() { return this.#parts.username; }
  set username(value) { this.#set("username", value); }
  get password() { return this.#parts.password; }
  set password(value) { this.#set("password", value); }
  get host() { return this.#parts.host; }
  set host(value) { this.#set("host", value); }
  get hostname() { return this.#parts.hostname; }
  set hostname(value) { this.#set("hostname", value); }
  get port() { return this.#parts.port; }
  set port(value) { this.#set("port", value); }
  get pathname() { return this.#parts.pathname; }
  set pathname(value) { this.#set("pathname", value); }
  get search() { return this.#parts.search; }
  set search(value) { this.#set("search", value); }
  get hash() { return this.#parts.hash; }
  set hash(value) { this.#set("hash", value); }

  get origin() {
    const inner = this.protocol === "blob:" ? parse(this.pathname) : null;
    const { protocol, host } = inner && /^https?:$/.test(inner.protocol) ? inner : this.#parts;
    return /^(?:https?|wss?|ftp):$/.test(protocol) ? `${protocol}//${host}` : "null";
  }

  get searchParams() {
    if (!this.#query) {
      const parameters = new URLSearchParams(this.search);
      this.#query = { parameters, reset: tie(parameters, () => (this.#stale = true)) };
    }
    return this.#query.parameters;
  }

  toString() {
    return this.href;
  }

  toJSON() {
    return this.href;
  }

  /** @param {number} _depth @param {object} options */
  [native.inspect.custom](_depth, options) {
    return `URL ${native.inspect(Object.fromEntries(shownParts.map((part) => [part, Reflect.get(this, part)])), options)}`;
  }
}

tag(URL);
native.lacks(URL, "URL", "createObjectURL revokeObjectURL");

const onWindows = native.system === "windows";

/** @param {{ windows?: boolean } | undefined} options @param {string} owner */
const checkSystem = (options, owner) => Boolean(options?.windows ?? onWindows) !== onWindows && native.refuse(`the option windows of ${owner}`);

/** @param {any} address @param {{ windows?: boolean }} [options] */
function fileURLToPath(address, options) {
  checkSystem(options, "fileURLToPath");
  if (typeof address !== "string" && !(address?.href && address.protocol)) native.wrongType("path", "of type string or an instance of URL", address);
  const { protocol, hostname, pathname } = parseOrThrow(address.href ?? address);
  if (protocol !== "file:") throw coded(new TypeError("The URL must be of scheme file"), "ERR_INVALID_URL_SCHEME");
  if (hostname && !onWindows) throw coded(new TypeError(`File URL host must be "localhost" or empty on ${native.system}`), "ERR_INVALID_FILE_URL_HOST");
  if ((onWindows ? /%2f|%5c/i : /%2f/i).test(pathname)) throw coded(new TypeError("File URL path must not include encoded / characters"), "ERR_INVALID_FILE_URL_PATH");
  const name = decodeURIComponent(pathname);
  return onWindows ? (hostname ? `//${hostname}${name}` : name.slice(1)).replaceAll("/", "\\") : name;
}

/** @param {string} file @param {{ windows?: boolean }} [options] */
function pathToFileURL(file, options) {
  checkSystem(options, "pathToFileURL");
  const name = path.join(path.resolve(file), file.endsWith("/") || file.endsWith(path.sep) ? path.sep : "").replaceAll(path.sep, "/");
  return new URL(`file://${onWindows ? "/" : ""}${escape(name, /[^\w!$&'()*+,./:;=@-]+/g)}`);
}

/** Gives "" for an invalid name. @param {unknown} domain */
function domainToASCII(domain) {
  needs(arguments, 1);
  const { hostname } = native.changeURL("ws://invalid.invalid", "hostname", `${domain}`);
  return hostname === "invalid.invalid" && `${domain}`.toLowerCase() !== hostname ? "" : hostname;
}

module.exports = { URL, URLSearchParams, domainToASCII, fileURLToPath, pathToFileURL };
native.lacks(module.exports, "url", "parse format resolve domainToUnicode urlToHttpOptions");
