// What the JavaScript half of the host uses of path.go.

export const sep: string;
export function join(...paths: string[]): string;
export function resolve(...paths: string[]): string;
export function isAbsolute(path: string): boolean;
export function dirname(path: string): string;
