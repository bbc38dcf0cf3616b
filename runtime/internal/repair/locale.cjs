// The methods that take a locale, by class. The default locale is en-US on every machine.
// Whatever this file has no data for, it refuses.

/** @typedef {Record<string, any>} Options */
/** @typedef {(a: string, b: string) => number} Collator */

/**
 * @type {{ refuse(what: string): never, collator(locale: string, numeric: boolean, sensitivity: string): Collator,
 *   zoneOffset(zone: string, time: number): number | null }}
 */
const { refuse, collator, zoneOffset } = /** @type {any} */ (require)("engine");

/** @param {any} locales */
function localeOf(locales) {
  if (locales === null) throw new TypeError("Cannot convert undefined or null to object");
  const tag = String((typeof locales === "string" ? locales : locales?.[0]) ?? "default");
  if (!/^(?:[a-z]{2,3}|[a-z]{5,8})(?:-[a-z\d]{1,8})*$/i.test(tag)) throw new RangeError("Incorrect locale information provided");
  return /^(?:default|en|en-US)$/i.test(tag) ? "en-US" : (["de-DE", "fr-FR", "ja-JP", "ko-KR", "sv-SE", "zh-CN"].find((full) => full.startsWith(`${tag}-`)) ?? tag);
}

/**
 * Refuses each option that is given, unless it is one that the caller reads, or has its harmless value.
 * @param {string} method
 * @param {Options} options
 * @param {Record<string, unknown[] | true>} known the values that the caller can handle, or true for any
 */
function vet(method, options, known) {
  for (const [name, value] of Object.entries(options)) {
    const allowed = name === "localeMatcher" || known[name];
    if (value !== undefined && allowed !== true && !(allowed && allowed.includes(value))) refuse(`the option ${name}: ${String(value)} of ${method}`);
  }
}

/** The separators of groups and of decimals. @type {Record<string, string | undefined>} */
const separators = { "en-US": ",.", "en-GB": ",.", "en-AU": ",.", "en-CA": ",.", "ja-JP": ",.", "ko-KR": ",.", "zh-CN": ",.", "de-DE": ".,", "pt-BR": ".,", "fr-FR": "\u202f," };

/** Where the number stands, in a percentage and in the locale's own currency. @type {Record<string, Record<string, string> | undefined>} */
const units = {
  "en-GB": { percent: "#%", GBP: "£#" },
  "de-DE": { percent: "#\xa0%", EUR: "#\xa0€" },
  "fr-FR": { percent: "#\xa0%", EUR: "#\xa0€" },
  "ja-JP": { percent: "#%", JPY: "￥#" },
  "ko-KR": { percent: "#%", KRW: "₩#" },
};

/** @type {Record<string, string>} */
const currencySigns = { USD: "$", EUR: "€", GBP: "£", JPY: "¥", KRW: "₩", INR: "₹", CNY: "CN¥", CAD: "CA$", AUD: "A$" };

const numberOptions = {
  style: ["decimal", "percent", "currency"],
  currency: Object.keys(currencySigns),
  currencyDisplay: ["symbol"],
  notation: ["standard"],
  signDisplay: ["auto", "always", "never"],
  useGrouping: [true, false, "auto", "always"],
  .../** @type {Record<string, true>} */ ({
    minimumIntegerDigits: true,
    minimumFractionDigits: true,
    maximumFractionDigits: true,
    minimumSignificantDigits: true,
    maximumSignificantDigits: true,
  }),
};

/** @type {(options: Options, name: string, least: number, most: number) => number | undefined} */
const countOf = (options, name, least, most) => {
  if (options[name] === undefined) return undefined;
  if (!(options[name] >= least && options[name] <= most)) throw new RangeError(`${name} value is out of range.`);
  return Math.floor(options[name]);
};

/**
 * Rounds the shortest decimal form of a size half up, as Intl does, and returns its two parts.
 * @param {number | bigint} size
 * @param {Options} options
 */
function roundedDigits(size, options) {
  const [mantissa, exponent] = typeof size === "bigint" ? [String(size), String(size).length - 1] : size.toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const point = Number(exponent) + 1 + (options.style === "percent" && size > 0 ? 2 : 0);
  const cents = options.style === "currency" && !["JPY", "KRW"].includes(options.currency) ? 2 : 0;
  const fewestSignificant = countOf(options, "minimumSignificantDigits", 1, 21);
  const mostSignificant = countOf(options, "maximumSignificantDigits", fewestSignificant ?? 1, 21);
  const significant = fewestSignificant !== undefined || mostSignificant !== undefined;
  const fewest = countOf(options, "minimumFractionDigits", 0, 100);
  const usual = Math.max(fewest ?? 0, (options.style ?? "decimal") === "decimal" ? 3 : cents);
  const most = significant ? (mostSignificant ?? 21) - point : (countOf(options, "maximumFractionDigits", fewest ?? 0, 100) ?? usual);

  const kept = point + most;
  const rounded = kept < 0 ? 0n : BigInt(digits.slice(0, kept).padEnd(kept, "0")) + (digits[kept] >= "5" ? 1n : 0n);
  const text = most < 0 ? String(rounded * 10n ** BigInt(-most)) : String(rounded).padStart(most + 1, "0");
  const split = text.length - Math.max(most, 0);
  const shown = significant ? (fewestSignificant ?? 1) - (String(rounded).length - most) : (fewest ?? Math.min(cents, most));
  return [text.slice(0, split), text.slice(split).replace(/0+$/, "").padEnd(size > 0 || !significant ? shown : (fewestSignificant ?? 1) - 1, "0")];
}

/** @param {number | bigint} n @param {unknown} locales @param {Options} options */
function formatNumber(n, locales, options = {}) {
  const locale = localeOf(locales);
  const { style = "decimal", currency, signDisplay, useGrouping = true } = options;
  const [group, decimal] = separators[locale] ?? refuse(`the locale ${locale} of toLocaleString`);
  vet("toLocaleString", options, numberOptions);
  if (style === "currency" && currency === undefined) throw new TypeError("Currency code is required with currency style.");
  const usual = style === "currency" ? `${currencySigns[currency]}#` : style === "percent" ? "#%" : "#";
  const layout = locale === "en-US" || style === "decimal" ? usual : units[locale]?.[style === "currency" ? currency : style];
  if (!layout) return refuse(`the option style: ${style} of toLocaleString, in the locale ${locale}`);

  const negative = n < 0 || Object.is(n, -0);
  let text = Number.isNaN(n) ? "NaN" : "∞";
  if (typeof n === "bigint" || Number.isFinite(n)) {
    const [whole, fraction] = roundedDigits(negative ? -n : n, options);
    text = whole.padStart(countOf(options, "minimumIntegerDigits", 1, 21) ?? 1, "0");
    if (useGrouping) text = text.replace(/\B(?=(?:\d{3})+$)/g, group);
    if (fraction) text += decimal + fraction;
  }
  const sign = signDisplay === "never" ? "" : negative ? "-" : signDisplay === "always" ? "+" : "";
  return sign + layout.replace("#", text);
}

const weekdays = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const months = "January February March April May June July August September October November December".split(" ");
const widths = ["numeric", "2-digit"];
const dayFields = { weekday: ["long", "short"], year: widths, month: [...widths, "long", "short"], day: widths };
const timeFields = { hour: widths, minute: widths, second: widths };

/** @type {Record<string, Options>} */
const dateStyles = {
  full: { weekday: "long", year: "numeric", month: "long", day: "numeric" },
  long: { year: "numeric", month: "long", day: "numeric" },
  medium: { year: "numeric", month: "short", day: "numeric" },
  short: { year: "2-digit", month: "numeric", day: "numeric" },
};
/** @type {Record<string, Options>} */
const timeStyles = { medium: { hour: "numeric", minute: "numeric", second: "numeric" }, short: { hour: "numeric", minute: "numeric" } };

const dateOptions = {
  ...dayFields,
  ...timeFields,
  dateStyle: Object.keys(dateStyles),
  timeStyle: Object.keys(timeStyles),
  hour12: [true, false],
  timeZone: /** @type {true} */ (true),
};

/**
 * The other locales have only their plain form: the day, what joins it to the time, and the time. A doubled letter has two digits.
 * @type {Record<string, string[] | undefined>}
 */
const plainDates = {
  "en-GB": ["DD/MM/Y", ", ", "hh:mm:ss"],
  "de-DE": ["D.M.Y", ", ", "hh:mm:ss"],
  "fr-FR": ["DD/MM/Y", " ", "hh:mm:ss"],
  "sv-SE": ["Y-MM-DD", " ", "hh:mm:ss"],
  "ja-JP": ["Y/M/D", " ", "h:mm:ss"],
  "zh-CN": ["Y/M/D", " ", "hh:mm:ss"],
};
/** @type {Record<string, string>} */
const fieldNames = { Y: "FullYear", M: "Month", D: "Date", h: "Hours", m: "Minutes", s: "Seconds" };

/** Returns a function that reads a field of a date in a zone. @param {Date} date @param {unknown} zone @param {string} method */
function fieldsIn(date, zone, method) {
  const offset = zone === undefined || /^utc$/i.test(`${zone}`) ? 0 : zoneOffset(`${zone}`, date.getTime());
  const shifted = new Date(date.getTime() + (offset ?? refuse(`the option timeZone: ${zone} of ${method}`)));
  return (/** @type {string} */ field) => Reflect.get(shifted, `get${zone === undefined ? "" : "UTC"}${field}`).call(shifted);
}

/** @type {(n: number, width: string) => string} */
const digitsOf = (n, width) => (width === "2-digit" ? String(n % 100).padStart(2, "0") : String(n));
/** @type {(name: string, width: string) => string} */
const nameOf = (name, width) => (width === "long" ? name : name.slice(0, 3));

/** @param {(field: string) => number} get @param {Options} options */
function formatDay(get, { weekday, year, month, day }) {
  if ((year && day && !month) || (weekday && !day && (year || month)) || (weekday && day && !month)) return undefined;
  const [y, d] = [year && digitsOf(get("FullYear"), year), day && digitsOf(get("Date"), day)];
  const date = widths.includes(month)
    ? [digitsOf(get("Month") + 1, month), d, y].filter(Boolean).join("/")
    : [month && nameOf(months[get("Month")], month), d && y ? `${d},` : d, y].filter(Boolean).join(" ");
  return [weekday && nameOf(weekdays[get("Day")], weekday), date].filter(Boolean).join(", ");
}

/** @param {(field: string) => number} get @param {Options} options */
function formatTime(get, { hour, minute, second, hour12 = true }) {
  if (!hour || (second && !minute)) return hour || minute || second ? undefined : "";
  const hours = hour12 ? digitsOf(get("Hours") % 12 || 12, hour) : digitsOf(get("Hours") || 24, "2-digit");
  const parts = [hours, minute && digitsOf(get("Minutes"), "2-digit"), second && digitsOf(get("Seconds"), "2-digit")];
  return parts.filter(Boolean).join(":") + (hour12 ? (get("Hours") < 12 ? " AM" : " PM") : "");
}

/** @param {string} method @param {boolean} wantsDay @param {boolean} wantsTime */
function dateMethod(method, wantsDay, wantsTime) {
  /** @this {Date} @param {unknown} locales @param {Options} given */
  return function (locales, given = {}) {
    if (Number.isNaN(Date.prototype.getTime.call(this))) return "Invalid Date";
    const locale = localeOf(locales);
    const get = fieldsIn(this, given.timeZone, method);
    if (locale !== "en-US") {
      const [day, joint, time] = plainDates[locale] ?? refuse(`the locale ${locale} of ${method}`);
      vet(`${method}, in the locale ${locale}`, given, { timeZone: true, hour12: [false] });
      return [wantsDay && day, wantsTime && time].filter(Boolean).join(joint)
        .replace(/([a-z])\1?/gi, (run, letter) => String(get(fieldNames[letter]) + (letter === "M" ? 1 : 0)).padStart(run.length, "0"));
    }
    vet(method, given, dateOptions);
    const { dateStyle, timeStyle } = given;
    const [hasDay, hasTime] = [dayFields, timeFields].map((fields) => Object.keys(fields).some((name) => given[name]));
    if ((dateStyle && !wantsDay) || (timeStyle && !wantsTime) || ((dateStyle || timeStyle) && (hasDay || hasTime))) {
      throw new TypeError(`Invalid option : ${dateStyle ? "dateStyle" : "timeStyle"}`);
    }
    const options = { ...given, ...dateStyles[dateStyle], ...timeStyles[timeStyle] };
    if (!(dateStyle || timeStyle || (wantsDay && hasDay) || (wantsTime && hasTime))) {
      Object.assign(options, wantsDay && { year: "numeric", month: "numeric", day: "numeric" }, wantsTime && timeStyles.medium);
    }
    const [day, time] = [formatDay(get, options), formatTime(get, options)];
    if (day === undefined || time === undefined || get("FullYear") < 1) refuse(`the options ${Object.keys(given).join(", ")} of ${method}, for this date`);
    const joint = options.month === "long" ? " at " : options.weekday && !options.day ? " " : ", ";
    return day && time ? day + joint + time : day || time;
  };
}

/** @type {Map<string, Collator>} */
const collators = new Map();

const collatorOptions = {
  numeric: /** @type {true} */ (true),
  sensitivity: ["base", "accent", "variant"],
  usage: ["sort"],
  caseFirst: ["false", "lower"],
  ignorePunctuation: [false],
};

/** @param {"toLowerCase" | "toUpperCase"} plain */
function caseMethod(plain) {
  /** @this {string} @param {unknown} locales */
  return function (locales) {
    if (/^(?:tr|az|lt|el)\b/i.test(localeOf(locales))) refuse(`the locale ${localeOf(locales)} of ${plain.replace("to", "toLocale")}`);
    return String.prototype[plain].call(this);
  };
}

module.exports = {
  Date: {
    toLocaleString: dateMethod("toLocaleString", true, true),
    toLocaleDateString: dateMethod("toLocaleDateString", true, false),
    toLocaleTimeString: dateMethod("toLocaleTimeString", false, true),
  },
  Number: {
    /** @this {number} @param {unknown} locales @param {Options} [options] */
    toLocaleString(locales, options) {
      return formatNumber(Number.prototype.valueOf.call(this), locales, options);
    },
  },
  BigInt: {
    /** @this {bigint} @param {unknown} locales @param {Options} [options] */
    toLocaleString(locales, options) {
      return formatNumber(BigInt.prototype.valueOf.call(this), locales, options);
    },
  },
  Array: {
    /** @this {any[]} @param {unknown} locales @param {Options} [options] */
    toLocaleString(locales, options) {
      // join does the converting, as it alone stops at a cycle's depth.
      return Array.from(this, (item) => ({ toString: () => item?.toLocaleString(locales, options) ?? "" })).join();
    },
  },
  String: {
    toLocaleLowerCase: caseMethod("toLowerCase"),
    toLocaleUpperCase: caseMethod("toUpperCase"),
    /** @this {string} @param {unknown} other @param {unknown} locales @param {Options} options */
    localeCompare(other, locales, options = {}) {
      vet("localeCompare", options, collatorOptions);
      const key = `${locales} ${Boolean(options.numeric)} ${options.sensitivity}`;
      const compare = collators.get(key) ?? collator(localeOf(locales), Boolean(options.numeric), options.sensitivity ?? "variant");
      collators.set(key, compare);
      return compare(`${this}`, `${other}`);
    },
  },
};
