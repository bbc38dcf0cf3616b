// What native.go and files.go give the JavaScript half of the host.

type Bytes = ArrayBufferView | ArrayBuffer;

export interface ResponseHead {
  status: number;
  statusText: string;
  url: string;
  redirected: boolean;
  headers: [string, string][];
  read(callback: (error: Error | null, chunk: ArrayBuffer | null) => void): void;
}

export const args: string[];
export const env: string[];
export const script: string;
export const system: string;
export const processor: string;
export const processors: number;
export const pid: number;
export const timeOrigin: number;
/** Nanoseconds since the host started. */
export function elapsed(): number;
export function executable(): string;
export function hostname(): string;
export function cwd(): string;
export function heap(): number;
export function exit(code: number): never;
export function nextTick(callback: Function, ...args: unknown[]): void;
export function listen(signal: string, on: boolean): void;
export function write(descriptor: number, data: string | Bytes): void;
export function readInput(callback: (chunk: ArrayBuffer | null) => void): (hold: boolean) => void;
export function terminalSize(descriptor: number): { columns: number; rows: number } | null;
export function hasModule(name: string): boolean;
export function isNodeModule(name: string): boolean;
export function require(name: string): any;
export function fileURL(path: string): string;
/** Gives "" for an invalid name. */
export function domainToASCII(domain: string): string;
export const inspect: ((value: unknown, options?: object) => string) & { custom: symbol };
export function format(...args: unknown[]): string;
export function kind(value: unknown): string;
export function wrongType(name: string, expected: string, got: unknown): never;
export function encode(text: string, encoding: string): ArrayBuffer;
export function decode(bytes: Bytes, encoding: string): string;
export function isUTF8(bytes: Bytes): boolean;
export function fillRandom(bytes: Bytes): void;
export function fetch(
  method: string,
  url: string,
  headers: [string, string][],
  body: Bytes | null,
  redirect: string,
  callback: (error: Error | null, head: ResponseHead) => void,
): () => void;

/** A position of -1 is the file's own. */
export const files: {
  open(path: string, flags: string, mode: number): number;
  close(descriptor: number): void;
  readAll(descriptor: number): ArrayBuffer;
  read(descriptor: number, into: Bytes, position: number): number;
  write(descriptor: number, data: Bytes, position: number): void;
  stat(path: string, follow: boolean): { size: number; mode: number; mtimeMs: number };
  exists(path: string): boolean;
  access(path: string, mode: number): void;
  list(path: string): { name: string; mode: number }[];
  mkdir(path: string, mode: number, recursive: boolean): void;
  mkdtemp(prefix: string): string;
  realpath(path: string): string;
  readlink(path: string): string;
  unlink(path: string): void;
  rmdir(path: string): void;
  removeAll(path: string): void;
  rename(from: string, to: string): void;
  symlink(target: string, path: string): void;
  chmod(path: string, mode: number): void;
  truncate(path: string, size: number): void;
  chdir(path: string): void;
  copy(from: string, to: string): void;
};
