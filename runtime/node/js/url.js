// URL, as the WHATWG standard has it, except that IP addresses are kept as they are written.
// goja_nodejs has one too, but it resolves relative paths and origins differently from Node.

const native = require("./native");
const path = require("./path");
const { URLSearchParams, tie, escape, unescape } = require("./search-params.js");
const { coded, tag } = require("./support.js");

/**
 * search and hash include their first character. hostname is null if there is no authority.
 * @typedef {{ protocol: string, username: string, password: string, hostname: string | null,
 *   port: string, pathname: string, search: string, hash: string }} Parts
 */

/** The special schemes. @type {Record<string, string | undefined>} */
const defaultPorts = { "http:": "80", "https:": "443", "ws:": "80", "wss:": "443", "ftp:": "21", "file:": "" };

/** @param {string} protocol */
const isSpecial = (protocol) => defaultPorts[protocol] !== undefined;

const unsafe = {
  opaque: /[^ -~]+/g,
  user: /[^\w!$%&'()*+,.~-]+/g,
  path: /(?:[^!-~]|["#<>?`{}])+/g,
  query: /(?:[^!-~]|["#<>])+/g,
  specialQuery: /(?:[^!-~]|["#<>'])+/g,
  hash: /(?:[^!-~]|["<>`])+/g,
};

/** @param {string} pathname starts with a slash, or is empty */
function removeDots(pathname) {
  const segments = pathname.split("/").slice(1);
  /** @type {string[]} */
  const kept = [];
  for (const [i, segment] of segments.entries()) {
    const dots = segment.replace(/%2e/gi, ".");
    if (dots === "..") kept.pop();
    if (dots !== "." && dots !== "..") kept.push(`/${segment}`);
    else if (i === segments.length - 1) kept.push("/");
  }
  return kept.join("");
}

/** @param {string} authority @param {string} protocol */
function parseAuthority(authority, protocol) {
  const match = /^(?:([^:]*)(?::(.*))?@)?(\[[\da-f:.]+\]|[^:@]*)(?::(\d*))?$/i.exec(authority);
  if (!match) return null;
  const [, username = "", password = "", host, digits] = match;
  const hostname = isSpecial(protocol) ? native.domainToASCII(unescape(host)) : escape(host, unsafe.opaque);
  const port = digits ? String(Number(digits)) : "";
  if (Number(port) > 65535 || (!host.startsWith("[") && /[ #/:<>?@[\\\]^|]/.test(hostname))) return null;
  if (isSpecial(protocol) && (hostname.includes("%") || (!hostname && protocol !== "file:"))) return null;
  return {
    username: escape(username, unsafe.user),
    password: escape(password, unsafe.user),
    hostname: protocol === "file:" && hostname === "localhost" ? "" : hostname,
    port: port === defaultPorts[protocol] ? "" : port,
  };
}

/** @param {string} input @param {Parts | null} [base] @returns {Parts | null} */
function parse(input, base) {
  const cleaned = input.trim().replace(/[\t\n\r]/g, "");
  const [, scheme, body = "", query, fragment = ""] = /^([a-z][a-z\d+.-]*:)?([^?#]*)(\?[^#]*)?(#[^]*)?$/i.exec(cleaned) ?? [];
  const protocol = scheme?.toLowerCase() ?? base?.protocol;
  if (!protocol) return null;
  const special = isSpecial(protocol);
  const parent = !scheme || (special && protocol === base?.protocol) ? base : null;
  const rest = special ? body.replaceAll("\\", "/") : body;
  const needsHost = special && protocol !== "file:";
  /** @type {Parts} */
  const parts = {
    ...(parent ?? { username: "", password: "", hostname: special ? "" : null, port: "" }),
    protocol,
    pathname: rest,
    search: escape(query ?? "", special ? unsafe.specialQuery : unsafe.query),
    hash: escape(fragment, unsafe.hash),
  };
  if (parent?.hostname === null && !parent.pathname.startsWith("/") && !cleaned.startsWith("#")) return null;
  if (rest.startsWith("//") || (needsHost && !parent)) {
    const [authority, ...segments] = rest.replace(needsHost ? /^\/*/ : "//", "").split("/");
    const server = parseAuthority(authority, protocol);
    if (!server) return null;
    Object.assign(parts, server, { pathname: ["", ...segments].join("/") });
  } else if (parent && rest === "") {
    return { ...parts, pathname: parent.pathname, search: query === undefined ? parent.search : parts.search };
  } else if (!rest.startsWith("/")) {
    if (!parent && !special) return { ...parts, pathname: escape(rest, unsafe.opaque) };
    parts.pathname = `${parent?.pathname.replace(/\/[^/]*$/, "") ?? ""}/${rest}`;
  }
  parts.pathname = removeDots(escape(parts.pathname, unsafe.path)) || (special ? "/" : "");
  return parts;
}

/** @param {Parts} parts */
function serialize({ protocol, username, password, hostname, port, pathname, search, hash }) {
  const user = username || password ? `${username}${password && `:${password}`}@` : "";
  return `${protocol}${hostname === null ? "" : `//${user}${hostname}${port && `:${port}`}`}${pathname}${search}${hash}`;
}

/** @param {unknown} input @param {unknown} [base] */
function parseOrThrow(input, base) {
  const parent = base === undefined ? undefined : parse(String(base));
  const parts = parent !== null && parse(String(input), parent);
  if (!parts) throw Object.assign(coded(new TypeError("Invalid URL"), "ERR_INVALID_URL"), { input: String(input) });
  return parts;
}

/** @type {(mark: string, value: string) => string} */
const marked = (mark, value) => (value === "" || value.startsWith(mark) ? value : mark + value);

const shownParts = "href origin protocol username password host hostname port pathname search searchParams hash".split(" ");

class URL {
  #parts;
  #parameters = new URLSearchParams();
  #queryChanged = tie(this.#parameters, (query) => (this.#parts.search = marked("?", query)));

  /** @param {unknown} input @param {unknown} [base] */
  constructor(input, base) {
    this.#parts = parseOrThrow(input, base);
    this.#queryChanged(this.#parts.search);
  }

  /** @param {unknown} input @param {unknown} [base] */
  static parse(input, base) {
    try {
      return new URL(input, base);
    } catch {
      return null;
    }
  }

  /** @param {unknown} input @param {unknown} [base] */
  static canParse(input, base) {
    return URL.parse(input, base) !== null;
  }

  /** A change that would make the URL invalid is ignored. @param {Partial<Parts>} changes */
  #change(changes) {
    this.#parts = parse(serialize({ ...this.#parts, ...changes })) ?? this.#parts;
    this.#queryChanged(this.#parts.search);
  }

  get href() { return serialize(this.#parts); }
  set href(value) { this.#change(parseOrThrow(value)); }
  get origin() { return defaultPorts[this.protocol] ? `${this.protocol}//${this.host}` : "null"; }
  get protocol() { return this.#parts.protocol; }
  set protocol(value) { this.#change({ protocol: `${String(value).split(":")[0]}:` }); }
  get username() { return this.#parts.username; }
  set username(value) { this.#change({ username: escape(String(value), unsafe.user) }); }
  get password() { return this.#parts.password; }
  set password(value) { this.#change({ password: escape(String(value), unsafe.user) }); }
  get host() { return this.hostname + marked(":", this.port); }
  set host(value) { this.#change({ hostname: String(value).split(/[/?#]/)[0], port: /:\d+/.test(value) ? "" : this.port }); }
  get hostname() { return this.#parts.hostname ?? ""; }
  set hostname(value) { this.#change({ hostname: String(value).split(/[/?#]/)[0] }); }
  get port() { return this.#parts.port; }
  set port(value) { this.#change({ port: String(value) }); }
  get pathname() { return this.#parts.pathname; }
  set pathname(value) { this.#change({ pathname: marked("/", escape(String(value), unsafe.path)) }); }
  get search() { return this.#parts.search === "?" ? "" : this.#parts.search; }
  set search(value) { this.#change({ search: marked("?", escape(String(value), unsafe.query)) }); }
  get searchParams() { return this.#parameters; }
  get hash() { return this.#parts.hash === "#" ? "" : this.#parts.hash; }
  set hash(value) { this.#change({ hash: marked("#", escape(String(value), unsafe.hash)) }); }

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

/** @param {string | URL} address */
function fileURLToPath(address) {
  const url = new URL(address);
  if (url.protocol !== "file:") throw coded(new TypeError("The URL must be of scheme file"), "ERR_INVALID_URL_SCHEME");
  const name = unescape(url.pathname);
  return native.system === "windows" ? name.slice(1).replaceAll("/", "\\") : name;
}

/** @param {string} file */
const pathToFileURL = (file) => new URL(native.fileURL(path.join(path.resolve(file), file.endsWith(path.sep) ? path.sep : "")));

module.exports = { URL, URLSearchParams, domainToASCII: native.domainToASCII, fileURLToPath, pathToFileURL };
