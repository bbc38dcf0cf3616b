// The types of the library, under the names by which stdlib/ defines it. A file gets the types and
// those of the values that it uses, so no value's declaration may mention another's. A type that is not
// exported goes with the value above it.

export interface Seq<T = any> extends Iterable<T> {
  first(): T;
  rest(): Seq<T>;
  seq(): Seq<T> | null;
  toArray(): T[];
  toJSON(): T[];
  get(index: number): T;
  slice(from?: number, to?: number): T[];
}
export type Entries = { [key: string]: any; [Symbol.iterator]?: undefined };
export type Coll<T = any> = Iterable<T> | Entries | null | undefined;
export type Fn = (...args: any[]) => any;
export type Test<T> = (item: T) => unknown;
export type Transducer = (next: any) => any;
export type Numeric = number | bigint;
export type Instance<Name extends string> = typeof globalThis extends Record<Name, { prototype: infer T }> ? T : Error;
export type IsUnion<T, Whole = T> = T extends unknown ? ([Whole] extends [T] ? false : true) : never;

// What the shadow of a module is written with.

export const untyped: any;
export function loose<T>(value: T): Loose<T>;
type Loose<T> = unknown extends T ? any : IsVague<NonNullable<T>> extends true ? any : NonNullable<T>;
type IsVague<T> = [T] extends [never] ? true
  : [T] extends [boolean] ? false
  : true extends IsUnion<T> ? true
  : [T] extends [Function] ? false
  : [keyof T] extends [keyof Error | keyof Instance<"HTMLElement"> | keyof Instance<"Event">]
    ? [keyof T] extends [never] ? true : IsAmong<T, Error | Vague<"EventTarget" | "Node" | "Element" | "HTMLElement" | "Event">>
    : false;
type IsAmong<T, Those> = true extends (Those extends unknown ? ([keyof Those, T] extends [keyof T, Those] ? true : false) : never) ? true : false;
type Vague<Name> = Name extends string ? Instance<Name> : never;
export function exact<T>(value: T): T;
export function result<T, Expected>(value: T): [T] extends [Expected] ? T : Expected;
export function otherwise<T>(tested: T): [T] extends [never] ? never : unknown extends T ? never : null;
export function callable<T>(member: T): T extends Function ? T : () => T;
export function through<T>(member: T): T extends Function ? any : T;
export function indexable<T>(callee: T): T extends Function ? T : (key: any) => any;
export function loopItems<T = any>(items: Coll<T> | number): Iterable<T>;
export function strictLoopItems<T = any>(items: Iterable<T> | number | null | undefined): Iterable<T>;

// Sequences

export function seq<T = any>(coll: Coll<T>): Seq<T> | null;
export function first<T = any>(coll: Coll<T>): T | undefined;
export function rest<T = any>(coll: Coll<T>): Seq<T>;
export function next<T = any>(coll: Coll<T>): Seq<T> | null;
export function cons<T, U = any>(item: T, coll: Coll<U>): Seq<T | U>;
export function lazySeq<T = any>(body: () => Coll<T>): Seq<T>;
export function concat(...colls: Coll[]): Seq;
export function range(start?: number, end?: number, step?: number): Seq<number>;
export function force(value: unknown): any;
export function realized(value: unknown): boolean;
export function isDelay(value: unknown): boolean;
export function isSeq(value: unknown): value is Seq;
export function isSeqable(value: unknown): boolean;
export function iterate(f: (item: any) => any, start: unknown): Seq;
export function repeating<T>(item: T): Seq<T>;
export function repeatedly<T>(f: () => T): Seq<T>;
export function cycle<T = any>(coll: Coll<T>): Seq<T>;
export function map(f: (item: any) => any): Transducer;
export function map<T = any, R = any>(f: (item: T) => R, coll: Coll<T>): Seq<R>;
export function map<R = any>(f: (...items: any[]) => R, first: Coll, second: Coll, ...others: Coll[]): Seq<R>;
export function mapIndexed<T = any, R = any>(f: (index: number, item: T) => R, coll: Coll<T>): Seq<R>;
export function keep(f: (item: any) => any): Transducer;
export function keep<T = any, R = any>(f: (item: T) => R, coll: Coll<T>): Seq<NonNullable<R>>;
export function keepIndexed<T = any, R = any>(f: (index: number, item: T) => R, coll: Coll<T>): Seq<NonNullable<R>>;
export function mapcat(f: (item: any) => any): Transducer;
export function mapcat<T = any, R = any>(f: (item: T) => Coll<R>, coll: Coll<T>): Seq<R>;
export function filter(test: Test<any>): Transducer;
export function filter<T = any>(test: Test<NoInfer<T>>, coll: Coll<T>): Seq<Kept<T>>;
export function remove(test: Test<any>): Transducer;
export function remove<T = any>(test: Test<NoInfer<T>>, coll: Coll<T>): Seq<Kept<T>>;
// A test may have ruled out part of a union.
export type Kept<T> = true extends IsUnion<T> ? any : T;
export function take(count: number): Transducer;
export function take<T = any>(count: number, coll: Coll<T>): Seq<T>;
export function drop(count: number): Transducer;
export function drop<T = any>(count: number, coll: Coll<T>): Seq<T>;
export function takeWhile(test: Test<any>): Transducer;
export function takeWhile<T = any>(test: Test<NoInfer<T>>, coll: Coll<T>): Seq<T>;
export function dropWhile(test: Test<any>): Transducer;
export function dropWhile<T = any>(test: Test<NoInfer<T>>, coll: Coll<T>): Seq<T>;
export function flatten(coll: Coll): Seq;
export function distinct(): Transducer;
export function distinct<T = any>(coll: Coll<T>): Seq<T>;
export function interpose(separator: unknown): Transducer;
export function interpose<S, T = any>(separator: S, coll: Coll<T>): Seq<S | T>;
export function interleave(...colls: Coll[]): Seq;
export function partition(size: number): Transducer;
export function partition<T = any>(size: number, coll: Coll<T>): Seq<T[]>;
export function partition<T = any>(size: number, step: number, coll: Coll<T>): Seq<T[]>;
export function partitionAll(size: number): Transducer;
export function partitionAll<T = any>(size: number, coll: Coll<T>): Seq<T[]>;
export function partitionAll<T = any>(size: number, step: number, coll: Coll<T>): Seq<T[]>;
export function partitionBy<T = any>(f: Test<NoInfer<T>>, coll: Coll<T>): Seq<T[]>;
export function reductions<T = any>(f: (total: any, item: T) => any, coll: Coll<T>): Seq;
export function reductions<T = any>(f: (total: any, item: T) => any, start: unknown, coll: Coll<T>): Seq;

// Consuming

export function count(coll: Coll): number;
export function length(coll: Coll | Function): number;
export function boundedCount(limit: number, coll: Coll): number;
export function second<T = any>(coll: Coll<T>): T | null;
export function last<T = any>(coll: Coll<T>): T | null;
export function nth<T = any, D = never>(coll: Coll<T>, index: number, otherwise?: D): T | D;
export function isEmpty(coll: Coll): boolean;
export function hasElements(coll: Coll): boolean;
export function notEmpty<C extends Coll>(coll: C): C | null;
export function contains(coll: Coll, item: unknown): boolean;
export function some<T = any>(test: Test<T>, coll: Coll<T>): any;
export function someOrIsSome<T>(value: T): value is NonNullable<T>;
export function someOrIsSome<T = any>(test: Test<T>, coll: Coll<T>): any;
export function every<T = any>(test: Test<T>, coll: Coll<T>): boolean;
export function notEvery<T = any>(test: Test<T>, coll: Coll<T>): boolean;
export function notAny<T = any>(test: Test<T>, coll: Coll<T>): boolean;
export function reduce<T = any>(f: (total: any, item: T) => any, coll: Coll<T>): any;
export function reduce<T = any>(f: (total: any, item: T) => any, start: unknown, coll: Coll<T>): any;
export function reduced(value: unknown): any;
export function isReduced(value: unknown): boolean;
export function unreduced(value: unknown): any;
export function ensureReduced(value: unknown): any;
export function runBang<T = any>(f: Test<T>, coll: Coll<T>): null;
export function forEachIndexed<T = any>(coll: Coll<T>, f: (item: T, index: number) => unknown): any;
export function doall<T = any>(coll: Coll<T>): T[];
export function vec<T = any>(coll: Coll<T>): T[];
export function toSet<T = any>(coll: Coll<T>): Set<T>;
export function reverse<T = any>(coll: Coll<T>): T[];
export function sort<T = any>(coll: Coll<T>): T[];
export function sort<T = any>(compare: (a: NoInfer<T>, b: NoInfer<T>) => number | boolean, coll: Coll<T>): T[];
export function sortBy<T = any>(key: Test<NoInfer<T>>, coll: Coll<T>): T[];
export function sortBy<T = any>(key: Test<NoInfer<T>>, compare: (a: any, b: any) => number | boolean, coll: Coll<T>): T[];
export function splitAt<T = any>(count: number, coll: Coll<T>): [T[], T[]];
export function splitWith<T = any>(test: Test<NoInfer<T>>, coll: Coll<T>): [T[], T[]];
export function groupBy<T = any>(key: Test<NoInfer<T>>, coll: Coll<T>): Map<any, T[]>;
export function frequencies(coll: Coll): Record<string, number>;
export function zipmap<T = any>(keys: Coll, values: Coll<T>): Record<string, T>;

// Building

export function list(...items: unknown[]): any[];
export function vector(...items: unknown[]): any[];
export function emptyArray(): any[];
export function hashSet(...items: unknown[]): Set<any>;
export function emptySet(): Set<any>;
export function hashMap(...keysAndValues: unknown[]): any;
export function emptyMap(): any;
export function empty(coll: Coll): any;
export function conj(coll: Coll, ...items: unknown[]): any;
export function into(to: Coll, coll: Coll): any;
export function into(to: Coll, transducer: Transducer, coll: Coll): any;
export function get(coll: unknown, key: unknown, otherwise?: unknown): any;
export function getIn(coll: unknown, path: Coll, otherwise?: unknown): any;
export function assoc(coll: Coll, ...keysAndValues: unknown[]): any;
export function assocIn(coll: Coll, path: Coll, value: unknown): any;
export function update(coll: Coll, key: unknown, f: Fn, ...args: unknown[]): any;
export function updateIn(coll: Coll, path: Coll, f: Fn, ...args: unknown[]): any;
export function dissoc(coll: Coll, ...keys: unknown[]): any;
export function merge(...maps: Coll[]): any;
export function mergeWith(f: (earlier: any, later: any) => any, ...maps: Coll[]): any;
export function keys(map: Coll): any[];
export function vals(map: Coll): any[];
export function selectKeys(map: Coll, keys: Coll): any;
export function renameKeys(map: Coll, renames: Coll): any;

// Functions

export function identity<T>(value: T): T;
export function constantly<T>(value: T): (...args: any[]) => T;
export function apply(f: Fn, ...argsAndItems: unknown[]): any;
export function partial(f: Fn, ...args: unknown[]): Fn;
export function comp(...functions: Fn[]): Fn;
export function composeTransducers(...transducers: Transducer[]): Transducer;
export function juxt(...functions: Fn[]): (...args: any[]) => any[];
export function complement(f: Fn): (...args: any[]) => boolean;
export function everyPred(...tests: Fn[]): (...args: any[]) => boolean;
export function someFn(...tests: Fn[]): Fn;
export function fnil(f: Fn, ...defaults: unknown[]): Fn;
export function memoize<F extends Fn>(f: F): F & Fn;
export function trampoline(f: Fn, ...args: unknown[]): any;
export function asyncMap<T = any, R = any>(f: (item: T) => R, coll: Coll<T>): Promise<Awaited<R>[]>;
export function concurrentMap<T = any, R = any>(f: (item: T) => R, coll: Coll<T>): Promise<Awaited<R>[]>;
export function asyncFilter<T = any>(test: Test<NoInfer<T>>, coll: Coll<T>): Promise<T[]>;
export function asyncFlatMap<T = any>(f: Test<T>, coll: Coll<T>): Promise<any[]>;
export function asyncReduce<T = any>(f: (total: any, item: T) => any, start: unknown, coll: Coll<T>): Promise<any>;

// Numbers and tests

export function inc(x: number): number;
export function dec(x: number): number;
export function add(...operands: any[]): any;
export function sub(...operands: Numeric[]): any;
export function mul(...operands: Numeric[]): any;
export function div(...operands: Numeric[]): any;
export function mod(a: Numeric, b: Numeric): any;
export function abs(x: number): number;
export function min(...numbers: number[]): number;
export function max(...numbers: number[]): number;
export function eq(...operands: unknown[]): boolean;
export function neq(a: unknown, b: unknown): boolean;
export function lt(...operands: unknown[]): boolean;
export function gt(...operands: unknown[]): boolean;
export function lte(...operands: unknown[]): boolean;
export function gte(...operands: unknown[]): boolean;
export function deepEq(a: unknown, b: unknown): boolean;
export function xor(a: unknown, b: unknown): any;
export function isNil(value: unknown): value is null | undefined;
export function isSome<T>(value: T): value is NonNullable<T>;
export function isNull(value: unknown): value is null;
export function isUndefined(value: unknown): value is undefined;
export function isDefined<T>(value: T | undefined): value is T;
export function isString(value: unknown): value is string;
export function isNumber(value: unknown): value is number;
export function isBoolean(value: unknown): value is boolean;
export function isFunction(value: unknown): value is Fn;
export function isSymbol(value: unknown): value is symbol;
export function isArray(value: unknown): value is any[];
export function isVector(value: unknown): value is any[];
export function isList(value: unknown): boolean;
export function isObject(value: unknown): value is Entries;
export function isMap(value: unknown): value is Entries;
export function isSet(value: unknown): value is Set<any>;
export function isInt(value: unknown): boolean;
export function isFloat(value: unknown): boolean;
export function isKeyword(value: unknown): boolean;
export function isEven(x: Numeric): boolean;
export function isOdd(x: Numeric): boolean;
export function isZero(x: unknown): boolean;
export function isPositive(x: Numeric): boolean;
export function isNegative(x: Numeric): boolean;

// Operators as values

export function operatorAdd(...operands: any[]): any;
export function operatorSubtract(...operands: any[]): any;
export function operatorMultiply(...operands: any[]): any;
export function operatorDivide(...operands: any[]): any;
export function operatorRemainder(...operands: any[]): any;
export function operatorPower(...operands: any[]): any;
export function operatorBitAnd(...operands: any[]): any;
export function operatorBitOr(...operands: any[]): any;
export function operatorBitXor(...operands: any[]): any;
export function operatorBitNot(operand: any): any;
export function operatorShiftLeft(...operands: any[]): any;
export function operatorShiftRight(...operands: any[]): any;
export function operatorShiftRightUnsigned(...operands: any[]): number;
export function operatorLess(...operands: unknown[]): boolean;
export function operatorLessOrEqual(...operands: unknown[]): boolean;
export function operatorGreater(...operands: unknown[]): boolean;
export function operatorGreaterOrEqual(...operands: unknown[]): boolean;
export function operatorSame(...operands: unknown[]): boolean;
export function operatorNotSame(...operands: unknown[]): boolean;
export function operatorLooselyEqual(...operands: unknown[]): boolean;
export function operatorLooselyUnequal(...operands: unknown[]): boolean;
export function operatorAnd(...operands: unknown[]): any;
export function operatorOr(...operands: unknown[]): any;
export function operatorNullish(...operands: unknown[]): any;
export function operatorNot(operand: unknown): boolean;

// Text

export function print(...values: unknown[]): undefined;
export function str(...values: unknown[]): string;
export function strJoin(separator: string | null | undefined, coll: Coll): string;
export function split(text: string, separator: string | RegExp): string[];
export function trim(text: string): string;
export function startsWith(text: string, start: string): boolean;
export function endsWith(text: string, end: string): boolean;
export function includes(whole: string | readonly unknown[], part: unknown): boolean;
export function upperCase(text: string): string;
export function lowerCase(text: string): string;
export function subs(text: string, from: number, to?: number): string;
export function replace(text: string, old: string | RegExp, replacement: string | Fn): string;
export function keyword(value: unknown): string;

// Transducers

export const TRANSDUCER_INIT: "@@transducer/init";
export const TRANSDUCER_STEP: "@@transducer/step";
export const TRANSDUCER_RESULT: "@@transducer/result";
export function transduce(transducer: Transducer, f: Fn | object, coll: Coll): any;
export function transduce(transducer: Transducer, f: Fn | object, start: unknown, coll: Coll): any;
export function toTransformer(f: Fn | object): any;
export function completing(f: Fn, done?: Fn): any;
export function mapT(f: Test<any>): Transducer;
export function filterT(test: Test<any>): Transducer;
export function removeT(test: Test<any>): Transducer;
export function keepT(f: Test<any>): Transducer;
export function mapcatT(f: Test<any>): Transducer;
export function takeT(count: number): Transducer;
export function dropT(count: number): Transducer;
export function takeWhileT(test: Test<any>): Transducer;
export function dropWhileT(test: Test<any>): Transducer;
export function distinctT(): Transducer;
export function partitionAllT(size: number): Transducer;
export const cat: Transducer;
export function dedupe(): Transducer;
export function dedupe<T>(coll: Iterable<T>): Seq<T>;
export function dedupe(next: any): any;

// Forms

export function nameOf(value: unknown): any;
export function toSymbol(name: unknown): any;
export function gensym(prefix?: unknown): any;
export function formFirst(form: unknown): any;
export function formNth(form: unknown, index: number): any;
export function formRest(form: unknown): any;
export function formLength(form: unknown): number;
export function formIsEmpty(form: unknown): boolean;
export function evaluate(form: unknown): any;
export function macroexpandOnce(form: unknown): any;
export function macroexpandAll(form: unknown): any;

// Packages

export function stringJoin(coll: Coll, separator?: string): string;
export function replaceFirst(text: string, old: string | RegExp, replacement: string | Fn): string;
export function mathFloor(x: number): number;
export function mathCeil(x: number): number;
export function mathRound(x: number): number;
export function mathPow(base: number, exponent: number): number;
export function mathSqrt(x: number): number;
export function dateNow(): number;
export function dateParse(text: string): number;
export function dateFormat(time: number | string | Date): string;
export function dateAdd(time: number, milliseconds: number): number;
export function dateDiff(a: number | Date, b: number | Date): number;
export function assertTruthy(value: unknown, message?: unknown): true;
export function assertEqual(actual: unknown, expected: unknown, message?: unknown): true;
export function assertEqualShowing(actual: unknown, expected: unknown, message?: unknown): true;
export function assertThrows(f: Fn, message?: unknown): true;
export function snapshot(value: unknown): any;
export function readFile(path: string | object): Promise<string>;
export function writeFile(path: string | object, text: string | object): Promise<undefined>;
export function removeFile(path: string | object): Promise<undefined>;
export function fileExists(path: string | object): boolean;
export function httpRequest(url: string | object, options?: object): Promise<Instance<"Response">>;
export function httpGet(url: string | object): Promise<Instance<"Response">>;
export function httpPost(url: string | object, body: unknown): Promise<Instance<"Response">>;
