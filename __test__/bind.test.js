// `keli bind` on declarations that are written for the purpose.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { typedProject } = require('./helpers/bind.js');
const { project } = require('./helpers/index.js');

/** Binds `lib.mjs`, and runs the lines. Each that prints has what it prints after `//`. */
function runs(t, declarations, code, lines) {
  const main = `= module.import("./bindings/Lib.keli")\n${lines}`;
  const folder = typedProject(t, { 'lib.d.mts': declarations, 'lib.mjs': code, 'main.keli': main });
  const summary = folder.bind('./lib.mjs');
  const { stderr, lines: printed } = folder.keli(['run', 'main.keli']);
  assert.equal(stderr, '');
  assert.deepEqual(printed, [...lines.matchAll(/ \/\/ (.*)/g)].map(([, result]) => result));
  return { text: folder.read('bindings/Lib.keli'), summary };
}

test('functions take their arguments as a receiver and keywords', (t) => {
  runs(
    t,
    `export function clamp(value: number, low: number, high: number): number;
    export function answer(): bigint;
    export function greet(name: string, times?: number): string;
    export function kind(value: string | number | boolean[] | RegExp): string;
    export function sizes(items: (string | number[])[]): number[];
    export function total(...items: number[]): number;
    export function find(items: readonly string[], wanted: string | null): string | undefined;
    export function counts(words: Iterable<string>): Record<string, number>;
    export function first<T>(items: T[]): T | undefined;
    export function later(value: string): Promise<string>;
    export function pair(...both: [string, number?]): [string, string];
    export const version: string;
    export enum Level { Low, High }
    export default function shout(text: string): string;`,
    `export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
    export const answer = () => 42n;
    export const greet = (name, times = 1) => name.repeat(times);
    export const kind = (value) => typeof value;
    export const sizes = (items) => items.map((item) => item.length);
    export const total = (...items) => items.reduce((a, b) => a + b, 0);
    export const find = (items, wanted) => items.find((item) => item === wanted);
    export const counts = (words) => ({ [words[0]]: words.length });
    export const first = (items) => items[0];
    export const later = async (value) => value;
    export const pair = (a, b) => [a, String(b)];
    export const version = '1.0', Level = { Low: 0, High: 1 };
    export default (text) => text.toUpperCase();`,
    `= 9.0.clamp(1.0) high(5.0) // 5.0
    = unit.answer // 42
    = ["a".greet, "a".greet(2.0)] // ["a","aa"]
    = ["a".kind, 1.0.kind, [true].kind, "a".toRegex.kind] // ["string","number","object","object"]
    = [["ab"].sizes, [[1.0]].sizes] // [[2.0],[1.0]]
    = [1.0, 2.0].total // 3.0
    = [["a"].find("a"), ["a"].find(Box.Empty)] // [Box.With("a"),Box.Empty]
    = ["a", "b"].counts.at("a") // Box.With(2.0)
    = [Box.With(1)].first // Box.With(Box.With(1))
    = "a".pair(1.0) // ["a","1"]
    = [unit.version, unit.levelHigh.toString, "a".shout] // ["1.0","1.0","A"]
    = "soon".later.then(.print.ignore) // soon`,
  );
});

test('data becomes aliases, and only the options that are given are passed', (t) => {
  runs(
    t,
    `export type Side = 'left' | 'top-right';
    export interface Point { x: number; y: number; label?: string }
    export interface Options { side?: Side; width?: number; onDone?(): void }
    export interface Page<T> { items: T[]; next: string | null }
    export function origin(): Point;
    export function sent(value: Point | Options): string;
    export function page<T>(items: T[]): Page<T>;
    export function flip(side: Side): Side;
    export function mode(value: 'r+' | 'w'): string;`,
    `export const origin = () => ({ x: 0, y: 0, other: 1 });
    export const sent = (value) => Object.entries(value).join(' ');
    export const page = (items) => ({ items, next: null });
    export const flip = (side) => (side === 'left' ? 'top-right' : 'left');
    export const mode = (value) => value;`,
    `= unit.origin // $.x(0.0) y(0.0) label(Box.Empty)
    = $.x(1.0) y(2.0).toPoint.sent // "x,1 y,2"
    = defaultOptions.side(Box.With(Side.left)).sent // "side,left"
    = [1].page // $.items([1]) next(Box.Empty)
    = Side.left.flip // Side.top-right
    = "r+".mode // "r+"`,
  );
});

test('classes have their members, and convert to and from their parents', (t) => {
  const { text } = runs(
    t,
    `export class Shape { constructor(name: string); name: string; readonly sides: number; private secret; describe(): string; self(): this }
    export class Square extends Shape { constructor(); static unit(): Square; [Symbol.iterator](): Iterator<number> }
    export class Stack<T> { push(item: T): void; top(): T | undefined }
    export interface Describable { describe(): string }
    export interface Tree { value: number; children: Tree[] }
    export function nameOf(shape: Shape): string;
    export function any(square: boolean): Shape;
    export function ask(thing: Describable): string;
    export function size(tree: Tree): number;
    export function year(date: Date): number;`,
    `export class Shape { constructor(name) { this.name = name; this.sides = 4 } describe() { return 'a ' + this.name } self() { return this } }
    export class Square extends Shape { constructor() { super('square') } static unit() { return new this() } *[Symbol.iterator]() { yield 1 } }
    export class Stack { items = []; push(item) { this.items.push(item) } top() { return this.items.at(-1) } }
    export const nameOf = (shape) => shape.name;
    export const any = (square) => (square ? new Square() : new Shape('other'));
    export const ask = (thing) => thing.describe();
    export const size = (tree) => tree.children.reduce((sum, child) => sum + size(child), 1);
    export const year = (date) => date.getUTCFullYear();`,
    `= unit.newSquare.self.describe // "a square"
    = unit.squareUnit.toShape.nameOf // "square"
    = [true.any.asSquare.then(.toArray), false.any.asSquare.then(.toArray)] // [Box.With([1.0]),Box.Empty]
    = "a".newShape.let(shape | shape.name("b").let(_ | shape.name)) // "b"
    = unit.newStack.let(stack | stack.push(1).let(_ | stack.top)) // Box.With(1)
    = [unit.newSquare.toDescribable.ask, $.describe(_ | "mine").toDescribable.ask] // ["a square","mine"]
    = $.value(1.0) children([$.value(2.0) children([]).toTree]).toTree.size // 2.0
    = 0.0.newDate.year // 1970.0`,
  );
  assert.doesNotMatch(text, /secret|sides\(/);
});

test('callbacks get their arguments, also after an error', (t) => {
  runs(
    t,
    `export function each(items: string[], visit: (item: string, index: number) => void): void;
    export function read(done: (err: Error | null, text: string) => void): void;
    export function adder(amount: number): (value: number) => number;
    interface Events { tick: [count: number]; stop: [] }
    export function on<K extends keyof Events>(name: K, listener: (...given: Events[K]) => void): void;`,
    `export const each = (items, visit) => items.forEach(visit);
    export const read = (done) => done(new Error('no'));
    export const adder = (amount) => (value) => amount + value;
    export const on = (name, listener) => listener(name.length);`,
    `= ["a"].each(item | index | "\\(item)\\(index)".print.ignore) // a0.0
    = (error | text | $.error(error.then(.message)) text(text).print.ignore).read // $.error(Box.With("no")) text(Box.Empty)
    = 1.0.adder.apply(2.0) // 3.0
    = (count | count.print.ignore).onTick // 4.0`,
  );
});

test('a function with members is a step of a chain', (t) => {
  runs(
    t,
    `interface Style { (...parts: unknown[]): string; readonly loud: this }
    declare const style: Style;
    export default style;`,
    `const styled = (marks) => Object.defineProperty((...parts) => parts.join(' ') + marks, 'loud', { get: () => styled(marks + '!') });
    export default styled('');`,
    '= unit.style.loud.loud(["a", "b"]) // "a b!!"',
  );
});

test("Node's own functions take a Buffer, and no option that their overload is wrong for", (t) => {
  const main = `= module.import("./bindings/NodeFs")
    = module.import("./bindings/NodeZlib")
    = module.import("./bindings/NodeProcess")
    = module.import("./bindings/SharedTypes")
    = "a.gz".writeFileSync("text".gzipSync)
    = "a.gz".readFileSync.gunzipSync.toString
    = ".".readdirSync($.withFileTypes(true).toReaddirSyncOptionsWithFileTypes).where(.name.==("a.gz")).select(.isFile)
    = unit.env.at("GREETING")
    = unit.exitCode(3.0)`;
  const folder = typedProject(t, { 'package.json': '{}', 'main.keli': main }, ['@types/node']);
  folder.bind('node:fs', 'node:zlib', 'node:process', '--only', 'writeFileSync,readFileSync,readdirSync,gzipSync,gunzipSync,env,exitCode');
  const { status, stderr, lines } = folder.keli(['run', 'main.keli'], { GREETING: 'hi' });
  assert.deepEqual({ status, stderr, lines }, { status: 3, stderr: '', lines: ['"text"', '[Boolean.True]', 'Box.With("hi")'] });
  assert.doesNotMatch(folder.read('bindings/NodeFs.keli'), /withFileTypes\(Box/);
});

test('what Keli cannot express is Foreign, and is counted', (t) => {
  const { text, summary } = runs(
    t,
    `export function parse(text: string): string | number[];
    export function cast<T>(text: string): T;
    export class Holder<T> { get(): T }
    export function holder(): Holder<{ a?: number }>;
    export function fine(): void;
    declare function odd(): void;
    export { odd as "%" };`,
    `export const parse = JSON.parse, cast = JSON.parse;
    export const holder = () => ({ get: () => ({ a: 1 }) });`,
    `= "[1]".parse.decode(Array.of(Int)) // Result.Ok([1])
    = "1".cast.decode(Int) // Result.Ok(1)
    = unit.holder.get.decode($.a(Box.of(Int))) // Result.Ok($.a(Box.With(1)))`,
  );
  assert.match(text, /`Foreign` is `string \| number\[\]`/);
  assert.match(summary, /Functions and methods: 7\. Fully typed: 3\. With Foreign: 3\. Left out: 1\./);
});

test('no comment, name or literal becomes code', (t) => {
  const code = '= "escaped".print';
  const { text } = runs(
    t,
    `/** One line " ${code} \\("x".print) \\ */
    export function one(): 'a") ${code} //' | 'b';
    /**
     * Ends early """
     * ${code}
     * """" and \u2028 \u202e \0 here"
     *
     *         1.+(1) // 3
     */
    export function two(kind: '") ${code} //', ffi: string): string;
    export interface Odd { 'a"b\\n${code}'(): string; as(): string; 'x-y': number; ünï(): string }
    export interface Map { if: string; 'not a name'?: string; _tag?: string }
    export function odd(): Odd;
    export function map(): Map;
    export function lost(): { '"""\\n${code}': 1 } | string;`,
    `export const one = () => 'b', two = (kind, ffi) => kind + ffi, map = () => ({ if: 'i' });
    export const odd = () => ({ 'a"b\\n${code}': () => 'called', as: () => 'as', 'x-y': 1, ünï: () => 'u' });`,
    `= unit.one // "b"
    = "!".twoEscapedPrint.length // 24
    = [unit.odd.abEscapedPrint, unit.odd.as_, unit.odd.x-y.toString, unit.odd.ünï] // ["called","as","1.0","u"]
    = unit.map.as(JsMap) // $.if("i")`,
  );
  assert.match(text, /Ends early/);
  assert.doesNotMatch(text, /^ {4}.*\/\/ 3/m);
});

test('types that never end stop at a limit', (t) => {
  const chain = Array.from({ length: 50 }, (_, at) => `export class C${at} { next(): C${at + 1} }`).join('\n');
  const doubling = Array.from({ length: 40 }, (_, at) => `interface D${at} { a: D${at + 1}; b: D${at + 1} }`).join('\n');
  const folder = typedProject(t, {
    'lib.d.ts': `${chain}\nexport class C50 {}\n${doubling}\ninterface D40 { a: 1 }
    interface Growing<T> { inner: Growing<T[]>; value: T }
    type Nested = Nested[];
    type Again = () => Again;
    type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
    type Many = string | number | boolean | bigint | Date | string[];
    export function start(a: Growing<string>, b: Nested, c: Again, d: D0, e: \`n\${Digit}\${Digit}\${Digit}\`): C0;
    export function wide(a: Many, b: Many, c: Many, d: Many, e: Many, f: Many, g: Many, h: Many): void;`,
  });
  assert.match(folder.bind('./lib.js', '--only', 'start,wide'), /distant types? came without members/);
  const text = folder.read('bindings/Lib.keli');
  assert.match(text, /\.start\(/);
  assert.match(text, /Its members are not bound.*\n(?:"""\n)?C3 = ffi\.type/);
  assert.ok(text.match(/\.wide\(/g).length <= 12 + 8 * 5);
  assert.match(text, /\(a Date\)\.wide\(b String\)/);
});

const PACKAGES = {
  'node_modules/old/package.json': '{ "name": "old" }',
  'node_modules/old/index.js': 'require("fs").writeFileSync("ran", ""); module.exports = Object.assign(() => new Date(0), { up: (s) => s.toUpperCase() });',
  'node_modules/@types/old/index.d.ts': 'declare function epoch(): Date; declare namespace epoch { function up(s: string): string } export = epoch;',
  'node_modules/@new/time/package.json': '{ "type": "module", "exports": { "./year": "./year.js" } }',
  'node_modules/@new/time/year.js': 'export const year = (date) => date.getUTCFullYear();',
  'node_modules/@new/time/year.d.ts': 'export function year(date: Date): number; export function month(date: Date): number;',
  'node_modules/bare/index.js': '',
  'src/geo.js': '/** Twice.\n * @param {number} n\n * @param {number} [by] */\nexports.twice = function (n, by = 2) { return n * by; };',
};

test('specifiers of every kind share their types, and no package is run', (t) => {
  const imports = ['Old', 'NewTimeYear', 'Geo', 'ParseFloat', 'SharedTypes'].map((name) => `= module.import("./bindings/${name}")`);
  const main = [...imports, '= unit.epoch.year.twice', '= unit.epoch.toISOString.up', '= "1.5".parseFloat'].join('\n');
  const folder = typedProject(t, { ...PACKAGES, 'main.keli': main });
  const specifiers = ['old', '@new/time/year', './src/geo.js', 'parseFloat'];
  const contents = () => fs.readdirSync(folder.path('bindings')).map((name) => folder.read(`bindings/${name}`));
  folder.bind(...specifiers);
  const first = contents();
  assert.equal(fs.existsSync(folder.path('ran')), false);
  assert.equal(first.filter((text) => text.includes('Date = ffi.type')).length, 1);
  assert.deepEqual(folder.keli(['run', 'main.keli']).lines, ['3940.0', '"1970-01-01T00:00:00.000Z"', '1.5']);
  folder.bind(...specifiers);
  assert.deepEqual(contents(), first);
  folder.bind(...specifiers, '--only', 'year,epoch');
  assert.doesNotMatch(folder.read('bindings/NewTimeYear.keli'), /month/);
});

test('a failure leaves every file as it was', (t) => {
  const folder = typedProject(t, { ...PACKAGES, 'bad.d.ts': 'export function (', 'bindings/Geo.keli': 'mine = 1\n' });
  folder.bind('old', '@new/time/year');
  const contents = () => fs.readdirSync(folder.path('bindings')).map((name) => [name, folder.read(`bindings/${name}`)]);
  const before = contents();
  for (const [args, message] of [
    [['parseFloat', './src/geo.js'], /Geo\.keli was not written by `keli bind`/],
    [['parseFloat', 'nowhere'], /`nowhere` is neither an installed package nor a global/],
    [['bare'], /has no TypeScript declarations.*@types\/bare/],
    [['node:fs'], /@types\/node/],
    [['./none.js'], /`\.\/none\.js` is no JavaScript/],
    [['./bad.d.ts'], /cannot read the declarations[^]*bad\.d\.ts/],
    [['old', '--only', 'down'], /Nothing named `down` is exported by `old`/],
    [['URL', 'URLSearchParams'], /needs SharedTypes\.keli as it is/],
    [['old', './old.js'], /a second Old\.keli/],
  ]) {
    const { status, stderr } = folder.keli(['bind', ...args, '-o', 'bindings']);
    assert.match(stderr, message);
    assert.notEqual(status, 0);
    assert.deepEqual(contents(), before);
  }
});

test('it says which TypeScript to install', (t) => {
  const folder = project(t);
  assert.match(folder.keli(['bind', 'fetch', '-o', 'out']).stderr, /needs TypeScript 7\.1 or later.*npm install/);
  folder.write('node_modules/typescript/package.json', '{ "version": "5.9.2" }');
  assert.match(folder.keli(['bind', 'fetch', '-o', 'out']).stderr, /which has 5\.9\.2.*npm install/);
  assert.equal(folder.keli(['bind', 'fetch']).status, 2);
});

test('the example in the docs runs', (t) => {
  const page = fs.readFileSync(path.join(__dirname, '../docs/bind.md'), 'utf8').replaceAll('\r\n', '\n');
  const [, specifiers, source] = page.match(/npx keli bind (.*) -o bindings\n[^]*?```keli bound\n([^]*?)```/);
  const folder = typedProject(t, { 'main.keli': source }, ['@types/node']);
  folder.bind(...specifiers.split(' '));
  assert.deepEqual(folder.run('main.keli'), [...source.matchAll(/\/\/ (.*)/g)].map(([, result]) => result));
});
