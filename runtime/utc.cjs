// The Date of macros, whose local time is UTC.

const namesZone = /(?<![a-z])(?:z|utc?|gmt|[ecmp][sd]t)(?![a-z])|:\d+(?:\.\d*)?\s*(?:[ap]m\s*)?[+-]\d/i;
const isoDay = /^(?:\d{4}|[+-]\d{6})(?:-\d\d){0,2}$/;

/**
 * Changes the prototype of the engine's own class, and returns a constructor to take its place.
 * @param {DateConstructor} Local
 */
function inUTC(Local) {
  const { prototype, UTC, now } = Local;
  /** @type {(object: object, members: object) => void} */
  const define = (object, members) => {
    for (const [name, value] of Object.entries(members)) Object.defineProperty(object, name, { value, writable: true, configurable: true });
  };

  /** @param {unknown} value */
  function parse(value) {
    const text = `${value}`;
    const bare = text.replace(/\([^)]*\)?/g, " ");
    if (isoDay.test(text) || namesZone.test(bare)) return Local.parse(text);
    return Local.parse(/\dT\d/i.test(text) ? `${text}Z` : `${bare} UTC`);
  }

  /** @param {any[]} args */
  function Date(...args) {
    if (!new.target) return new Local().toString();
    if (args.length > 1) return Reflect.construct(Local, [Reflect.apply(UTC, Local, args)], new.target);
    // An object that stands for a string is parsed as one.
    const given = args.map((arg) => (arg instanceof Object && !(arg instanceof Local) && typeof arg.valueOf() === "object" ? `${arg}` : arg?.valueOf?.() ?? arg));
    return Reflect.construct(Local, given.map((arg) => (typeof arg === "string" ? parse(arg) : arg)), new.target);
  }

  /** @type {(date: globalThis.Date, layout: string) => string} */
  const show = (date, layout) => date.toUTCString().replace(/^(\w+), (\d+) (\w+) (\S+) (\S+) GMT$/, layout);
  const day = "$1 $3 $2 $4";
  const time = "$5 GMT+0000 (Coordinated Universal Time)";

  /** @type {ThisType<globalThis.Date> & Record<string, (year: number) => unknown>} */
  const methods = {
    toString() { return show(this, `${day} ${time}`); },
    toDateString() { return show(this, day); },
    toTimeString() { return show(this, time); },
    getTimezoneOffset() { return Number.isNaN(this.getTime()) ? NaN : 0; },
    getYear() { return this.getUTCFullYear() - 1900; },
    setYear(year) { return this.setUTCFullYear(new Local(UTC(year)).getUTCFullYear()); },
  };
  for (const name of Object.getOwnPropertyNames(prototype)) {
    if (/^[gs]etUTC/.test(name)) methods[name.replace("UTC", "")] = Reflect.get(prototype, name);
  }
  define(prototype, { ...methods, constructor: Date });
  define(Date, { parse, UTC, now });
  Date.prototype = prototype;
  return Date;
}

module.exports = { inUTC };
