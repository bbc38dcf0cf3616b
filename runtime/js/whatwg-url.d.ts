// What the JavaScript half of the host uses of goja_nodejs's url package.

export class URL {
  constructor(url: string, base?: string);
  [part: string]: any;
}

export class URLSearchParams {
  constructor(init?: string);
  [Symbol.iterator](): Iterator<[string, string]>;
}

export function domainToASCII(domain: string): string;
export function domainToUnicode(domain: string): string;
