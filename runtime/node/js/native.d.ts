// What native.go and files.go give the JavaScript half of the host.

type Bytes = ArrayBufferView | ArrayBuffer;

export interface ResponseHead {
  status: number;
  statusText: string;
  headers: [string, string][];
  read(callback: (error: Error | null, chunk: ArrayBuffer | null) => void): void;
}

export type URLParts = Record<"href" | "protocol" | "username" | "password" | "host" | "hostname" | "port" | "pathname" | "search" | "hash", string>;

export interface HashState {
  size: number;
  update(data: Bytes): void;
  digest(): ArrayBuffer;
  copy(): HashState;
}

/** A time is its seconds and its nanoseconds. */
export interface FileFacts {
  numbers: Record<string, number>;
  times: Record<string, [number, number]>;
}

export interface Outcome {
  pid: number;
  status?: number;
  signal?: string;
  output?: (ArrayBuffer | null)[];
  failure?: { errno: number; code: string };
}

export const args: string[];
export const env: string[];
export const script: string;
export const system: string;
export const processor: string;
export const processors: number;
export const pid: number;
export const ppid: number;
export function getuid(): number;
export function geteuid(): number;
export function getgid(): number;
export function getegid(): number;
export const timeOrigin: number;
/** Nanoseconds since the host started. */
export function elapsed(): number;
export function executable(): string;
export function hostname(): string;
export function cwd(): string;
export function memoryUsage(): Record<string, number>;
export function setZone(name: string): void;
export function sleep(milliseconds: number): void;
/** Takes a name or a number, and throws if no signal has it. */
export function signalNumber(signal: unknown): number;
export function signalName(signal: number): string;
export function kill(pid: number, signal: number): void;
export function exit(code: number): never;
export function nextTick(callback: Function, ...args: unknown[]): void;
export function listen(signal: string, on: boolean): void;
export function write(descriptor: number, data: string | Bytes): void;
export function readInput(callback: (chunk: ArrayBuffer | null) => void): (hold: boolean) => void;
export function terminalSize(descriptor: number): { columns: number; rows: number } | null;
export function isNodeModule(name: string): boolean;
export function createRequire(file: string): NodeJS.Require;
export function require(name: string): any;
export function parseURL(input: string, base: string | undefined): URLParts | null;
export function changeURL(href: string, part: string, value: string): URLParts;
export const inspect: ((value: unknown, options?: object) => string) & { custom: symbol };
export function format(...args: unknown[]): string;
export function kind(value: unknown): string;
export function stackOf(error: Error): string;
export function wrongType(name: string, expected: string, got: unknown): never;
export function wrongValue(name: string, fault: string, got: unknown): never;
export function outOfRange(name: string, expected: string, got: unknown): never;
export function expect(name: string, type: string, value: unknown): any;
export function integer(name: string, value: unknown, least?: number, most?: number): number;
/** Throws the error that sends the user to --engine node. */
export function refuse(what: string): never;
export function lacks(object: object, owner: string, methods: string): void;
export function encode(text: string, encoding: string): ArrayBuffer;
export function decode(bytes: Bytes, encoding: string): string;
export function isUTF8(bytes: Bytes): boolean;
export function fillRandom(bytes: Bytes): void;
export function isEncoding(name: unknown): boolean;
export function compare(a: Bytes, b: Bytes): number;
export function find(within: Bytes, part: Bytes): number;
export function findLast(within: Bytes, part: Bytes): number;
export function detach(buffer: ArrayBuffer): void;
export function newHash(name: string, key: Bytes | null): HashState | null;
/** Returns a function that drops the connection. */
export function exchange(
  plan: { method: string; scheme: string; host: string; target: string; headers: [string, string][]; body: Bytes | null; chunked: boolean },
  callback: (error: Error | null, head: ResponseHead) => void,
): () => void;
/** The plan is spawn.go's. */
export function spawn(plan: object, input: Bytes | null): Outcome;

/** A position of -1 is the file's own. */
export const files: {
  flags: Record<string, number>;
  open(path: string, flags: number, mode: number): number;
  close(descriptor: number): void;
  readAll(descriptor: number): ArrayBuffer;
  read(descriptor: number, into: Bytes, position: number): number;
  write(descriptor: number, data: Bytes, position: number): void;
  stat(path: string, follow: boolean): FileFacts;
  fstat(descriptor: number): FileFacts;
  sync(descriptor: number): void;
  exists(path: string): boolean;
  access(path: string, mode: number): void;
  list(path: string): { name: string; mode: number }[];
  mkdir(path: string, mode: number, nameInErrors: string): undefined;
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
  copy(from: string, to: string, exclusive: boolean): void;
  link(from: string, to: string): void;
  utimes(path: string, accessed: number, modified: number): void;
};
