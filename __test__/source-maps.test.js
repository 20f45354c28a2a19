// What Node's debugger and its report of a crash make of the source maps.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { TraceMap, eachMapping } = require('@jridgewell/trace-mapping');
const { compile, compileFile } = require('../index.js');
const { APPLICATIONS } = require('./helpers/applications.js');
const { project } = require('./helpers/index.js');

const REGISTER = ['-r', 'keli/register'];

const MATCHES = `Offer = choice.Full.Percent(Int).Bundle(Int)
(this Offer).saving = this.
    if(.Full): (0)
    if(.Percent(percent)): (percent.*(2))
    if(.Bundle(count)): (count)
(this Int).sign = this.<(0).
    if(.True): ("minus")
    if(.False): ("plus")
(this Int).offer = this.<(0).
    if(.True):
        (Offer.Full)
    if(.False):
        (Offer.Bundle(this))
(this Int).step = this.<(0).
    if(.True):
        (1)
    if(.False):
        (2)
(this Offer).isFull = this.
    if(.Full):
        (true)
    if(.Percent(percent)):
        (percent.==(0))
    else
        (false)
(this Offer).rank = this.
    if(.Percent(0)) or(.Bundle(0)): (this.toString.length)
    if(.Percent(percent)) where(percent.>(50)):
        (percent.*(3))
    if(.Bundle(count)): (count.+(1))
    else (this.toString.length.+(1))
`;

// Sets a breakpoint on the first mapping of each line, as an editor does, and prints where each call stops.
const debuggerOn = (lines, calls) => `const { Session } = require('node:inspector');
const { TraceMap, LEAST_UPPER_BOUND, generatedPositionFor } = require(${JSON.stringify(require.resolve('@jridgewell/trace-mapping'))});
const session = new Session();
session.connect();
let script;
session.on('Debugger.scriptParsed', ({ params }) => { if (params.url.endsWith('.keli')) script = params; });
session.post('Debugger.enable');
const { Offer, saving, sign, offer, step, isFull, rank } = require('./Matches.keli');
const map = new TraceMap(Buffer.from(script.sourceMapURL.split(',')[1], 'base64').toString());
const lines = new Map();
for (const line of [${lines}]) {
  const to = generatedPositionFor(map, { source: map.sources[0], line, column: 0, bias: LEAST_UPPER_BOUND });
  const location = { scriptId: script.scriptId, lineNumber: to.line - 1, columnNumber: to.column };
  session.post('Debugger.setBreakpoint', { location }, (_error, result) => lines.set(result?.breakpointId, line));
}
let stops;
session.on('Debugger.paused', ({ params }) => stops.push(...params.hitBreakpoints.map((id) => lines.get(id))));
const calls = [${calls}];
console.log(JSON.stringify(calls.map(([call, value]) => ((stops = []), call(value), stops))));`;

function assertStops(t, lines, calls) {
  const { stdout, stderr } = project(t, { 'Matches.keli': MATCHES, 'debug.js': debuggerOn(lines, calls) }).node([...REGISTER, 'debug.js']);
  assert.equal(stdout, `${JSON.stringify(lines.map((line) => [line]))}\n`, stderr);
}

test('a breakpoint in a match stops in its own branch, and in no other', (t) => {
  assertStops(t, [3, 4, 5, 7, 8], '[saving, Offer.Full], [saving, Offer.Percent(1)], [saving, Offer.Bundle(1)], [sign, -1], [sign, 1]');
});

test('where a body has a line of its own, a breakpoint binds on either line of the branch', (t) => {
  const calls = '[offer, -1], [offer, 1], [step, -1], [step, 1], [isFull, Offer.Full], [isFull, Offer.Percent(1)], [isFull, Offer.Bundle(1)]';
  assertStops(t, [10, 12, 15, 17, 20, 22, 24], calls);
  assertStops(t, [11, 13, 16, 18, 21, 23, 25], calls);
});

test('a breakpoint stops in its own branch of a match with nested patterns', (t) => {
  assertStops(t, [27, 29, 30, 31], '[rank, Offer.Bundle(0)], [rank, Offer.Percent(60)], [rank, Offer.Bundle(1)], [rank, Offer.Percent(1)]');
});

test('every branch in the examples has a mapping', () => {
  const examples = path.join(__dirname, '../examples');
  const files = fs.readdirSync(examples, { recursive: true })
    // The applications do not compile without their bindings.
    .filter((name) => name.endsWith('.keli') && !APPLICATIONS.includes(name.split(path.sep)[0]));
  const branches = files.flatMap((name) => {
    const map = new TraceMap(compileFile(path.join(examples, name), { sourceMap: true }).map);
    const mapped = new Set();
    eachMapping(map, ({ originalLine }) => mapped.add(originalLine));
    const isBranch = (line) => /^\s*(?:if\(\.|else\b)/.test(line);
    return map.sourcesContent[0].split('\n').flatMap((line, index) => (isBranch(line) ? [[`${name}:${index + 1}`, mapped.has(index + 1)]] : []));
  });
  assert.ok(branches.length > 100);
  assert.deepEqual(branches.filter(([, isMapped]) => !isMapped), []);
});

const CRASHES = {
  'in the library': ['this./(this.-(1))', /^RangeError: Division by zero$/m],
  'at `throw`': ['"no".throw.as(Int)', /^Error: no$/m],
  'in a function that the library calls': ['[this].select(n | 1./(n.as(Int).-(1))).length', /^RangeError/m],
  'at `undefined`': ['undefined.as(Int)', /^Error: Reached `undefined`/m],
};

for (const [name, [code, message]] of Object.entries(CRASHES)) {
  test(`a crash ${name} is headed by the program's own line`, (t) => {
    const folder = project(t, { 'app.keli': `// A comment.\n(this Int).crash | Int =\n    ${code}\n= 1.crash` });
    const { status, stderr } = folder.node([...REGISTER, 'app.keli']);
    assert.equal(status, 1);
    assert.deepEqual(stderr.trimStart().split('\n').slice(0, 2), [`${folder.path('app.keli')}:3`, `    ${code}`]);
    assert.match(stderr, message);
    assert.match(/^ +at .*/m.exec(stderr)[0], /app\.keli:3:/);
  });
}

test('a crash in a constant has the line of the call in its trace', (t) => {
  const folder = project(t, { 'app.keli': '(this Int).share = 1./(this)\nnone = 0\nhalf =\n    none.share\n= half' });
  assert.match(folder.node([...REGISTER, 'app.keli']).stderr, /^\s*\S*app\.keli:1\n[^]*app\.keli:4:/);
});

test("a program's own handler still gets a crash in the library", (t) => {
  const folder = project(t, {
    'half.keli': '(this Int).share = 1./(this)',
    'main.js': "process.on('uncaughtException', ({ message }) => console.log(message));\nrequire('./half.keli').share(0);",
  });
  const { status, stdout, stderr } = folder.node([...REGISTER, 'main.js']);
  assert.deepEqual([status, stdout, stderr], [0, 'Division by zero\n', '']);
});

test('calls that start at one place share one purity comment', () => {
  const { code } = compile('add = (a | (b | a.as(Int).+(b.as(Int))))\nthree = add.apply(1).apply(2)');
  assert.match(code, /three = \/\*#__PURE__\*\/ add\(1\)\(2\);/);
});
