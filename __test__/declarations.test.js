'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { compile, compileFile } = require('keli');
const { project } = require('./helpers/index.js');
const { FILE_SETTINGS, MAPPER_SETTINGS, TSC, tsconfig } = require('./helpers/typescript.js');

const SOURCES = {
  'Units.keli': 'Unit = choice.Metre.Foot',
  'Shapes.keli': `
    = module.import("./Units.keli")
    Shape = choice.Circle($.radius(Float)).Square(Float).Empty
    Sized.of(A Type) = $.item(A) unit(Unit)
    Tree.of(A Type) = choice.Leaf.Node($.value(A) left(Tree.of(A)) right(Tree.of(A)))
    Named = interface
    {A Named} (this A).label | String = required
    {A Named} (this A).title = "The ".++(this.label)
    _Hidden = choice.Only
    _secret = 1
    hidden = _Hidden.Only
    (this Shape).measured = Sized.item(this) unit(Unit.Metre)`,
  'Bound.keli': `
    Db = ffi.type
    Date = ffi.type
    Stack.of(A Type) = ffi.type
    (path String).open | Db = ffi.new("Map")
    (_ Unit).today | Date = ffi.new("Date")
    (db Db).close | Unit = ffi.method("clear")
    {A Type} (item A).stacked | Stack.of(A) = ffi.function("Array.of")
    (stack Stack.of(Int)).depth | Int = ffi.property("length")
    (n BigInt).found(pattern Regex) = n.toString.findAll(pattern)
    (n Int).counter = n.toCell
    (cell Cell.of(Int)).count = cell.get.toBigInt
    (cell Cell.of(String)).text = cell.get`,
  'App.keli': `
    = module.import("./Shapes.keli")
    Boolean = choice.True.False
    string = $.Content-Type(String) __proto__(Int)
    Promise = choice.Kept
    none = List.Nil
    same = x | x
    tools = $.same(x | x)
    (n Int).half = n./(2)
    (s String).half = [s]
    (this Shape).area | Float = 0.0
    (this Shape).boxed = Box.With(this.measured)
    (a Int).+(b String) = b
    (this Int).then(new Int) = new.toPromise
    (header string).kind = header.Content-Type
    {Shape Type} (tree Tree.of(Shape)).root | Box.of(Shape) = tree.if(.Node(node)): (Box.With(node.value)) else (Box.Empty)
    {A Type.extends($.age(Int))} (this A).older = this.age(.+(1))
    {A Named} (all Array.of(A)).titles = all.select(.title)
    {A Comparable} (all Array.of(A)).ranked = all.sort
    (key String).indexed = Map.Empty.put(1) atKey(key)
    (map Map.key(String) value(Int)).count = map.length
    (text String).parsed = text.toInt.orElse(0).to(3).toList
    (raw Foreign).kept = raw`,
};

// tsc fails on a wrong use that it accepts, as well as on a right one that it rejects.
const USES = `
  import { Shape, Tree, hidden, title, type Sized } from './Shapes.keli';
  import * as shapes from './Shapes.keli';
  import * as bound from './Bound.keli';
  import * as app from './App.keli';
  import { '+' as plus, type string as Header } from './App.keli';

  const circle: Shape = Shape.Circle({ radius: 2 });
  const size = (shape: Shape): number => shape._tag === 'Shape.Circle' ? shape.radius : shape._tag === 'Shape.Square' ? shape._value : 0;
  const tree: Tree<string> = Tree.Node({ value: 'a', left: Tree.Leaf, right: Tree.Leaf });
  const [root, boxed] = [app.root(tree), app.boxed(Shape.Empty)];
  const value: string = root._tag === 'Box.With' ? root._value : '';
  const sized: Sized<Shape> | undefined = boxed._tag === 'Box.With' ? boxed._value : undefined;
  const halves: [number, string[], number] = [app.half(1), app.half('a'), app.half$Int(1)];
  const person: { age: number; name: string } = app.older({ age: 1, name: 'Ada' });
  const titles: string[] = app.titles([1] as const, { label: (n) => n.toFixed() });
  const ranked: number[] = app.ranked([2, 1], { '==': (a, b) => a === b, '>': (a, b) => a > b });
  const header: Header = { 'Content-Type': 'a', ['__proto__']: 1 };
  const later: Promise<number> = app.then$(1, 2);
  const list: ReturnType<typeof app.parsed> = app.none;
  const others: [string, number, number, true, string] = [plus(1, 'a'), app.same(1), app.count(app.indexed('a')), app.Boolean.True, hidden._tag];
  app.tools.same(app.area({ _tag: 'Shape.Square', _value: 1 }));
  title(1, { label: String, title: String });
  const db: bound.Db = bound.open('');
  const foreign: [void, number, bigint, string] = [bound.close(db), bound.depth(bound.stacked(1)), bound.count(bound.counter(1)), bound.found(1n, /1/)[0].text];

  ${[
    "Shape.Circle({ radius: 'a' })",
    "app.area({ _tag: 'Shape.Triangle' })",
    '((shape: Shape) => shape.radius)',
    'app.half(true)',
    "app.half('a').toFixed()",
    "app.older({ name: 'Ada' })",
    'app.titles([1], {})',
    'app.titles([1], { label: (n: string) => n })',
    'app.root(tree) satisfies { _tag: string; _value?: number }',
    'app.kept(1).toFixed()',
    'app.count([])',
    'bound.close(bound.today())',
    'bound.close({})',
    "bound.depth(bound.stacked('a'))",
    'bound.text(bound.counter(1))',
    'bound.found(1, /1/)',
    "bound.found(1n, '1')",
    'shapes._secret',
    'null as unknown as shapes._Hidden',
    'null as unknown as app.List<number>',
  ]
    .map((use) => `// @ts-expect-error\n${use};`)
    .join('\n')}`;

const FILES = { ...SOURCES, 'package.json': '{ "type": "module" }', 'main.ts': USES };

test('tsc accepts right uses of Keli imports and rejects wrong ones, through the content mapper', (t) => {
  const folder = project(t, { ...FILES, 'tsconfig.json': tsconfig(MAPPER_SETTINGS) });
  const { status, stdout } = folder.node([TSC, '--runExternalCode']);
  assert.equal(stdout, '');
  assert.equal(status, 0);
});

test('tsc does the same with declaration files', (t) => {
  const folder = project(t, { ...FILES, 'tsconfig.json': tsconfig(FILE_SETTINGS) });
  for (const name of Object.keys(SOURCES)) {
    folder.write(name.replace('.keli', '.d.keli.ts'), compileFile(folder.path(name), { declarations: true }).declarations);
  }
  const { status, stdout } = folder.node([TSC]);
  assert.equal(stdout, '');
  assert.equal(status, 0);
});

test('docstrings become JSDoc, and cannot end their comment', () => {
  const source = '"Halves */ it." (this Int) "A number." .half | Int "Rounded." = this./(2)';
  const [comment] = compile(source, { declarations: true }).declarations.match(/^\/\*\*.*?\*\/$/ms);
  assert.equal(comment, '/**\n * Halves *\\/ it.\n * @param self A number.\n * @returns Rounded.\n */');
});

test('there are no declarations unless they are asked for', () => {
  assert.equal('declarations' in compile('a = 1'), false);
});
