// Semantic tokens, decoded as an editor does.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { project } = require('./helpers/index.js');
const { startServer } = require('./helpers/language-client.js');
const { PACKAGE_ROOT } = require('./helpers/project.js');

/** Each token as `text:type`. They must be in order, apart, and each within its line. */
async function tokens(server, name, text) {
  const { textDocument } = await server.open(name, text);
  const { data } = await server.ask('semanticTokens/full', { textDocument });
  await server.close(name);
  const [lines, found] = [text.split(/\r?\n/), []];
  let [line, start, end] = [0, 0, 0];
  for (let index = 0; index < data.length; index += 5) {
    const [down, right, length, type] = data.slice(index, index + 4);
    if (down > 0) [line, start, end] = [line + down, 0, 0];
    start += right;
    assert.ok(start >= end && length > 0 && start + length <= lines[line].length, text);
    end = start + length;
    found.push(`${lines[line].slice(start, end)}:${server.capabilities.semanticTokensProvider.legend.tokenTypes[type]}`);
  }
  return found;
}

const SAMPLES = [
  ['a.keli', 'U = choice.A(Int)', 'U:enum =:operator choice:keyword A:enumMember Int:type'],
  ['a.keli', '{T Type} (x T).same = x', 'T:typeParameter Type:type x:variable T:typeParameter same:function =:operator x:variable'],
  ['a.keli', '= $.a(1.5).a', '=:operator $:keyword a:property 1.5:number a:property'],
  ['a.keli', '= "😀\\((1))é\\(2)"', '=:operator "😀:string \\(:keyword 1:number ):keyword é:string \\(:keyword 2:number ):keyword ":string'],
  ['a.keli', '/*😀\r\n\r\nb*/="""c\r\nd"""//e', '/*😀:comment b*/:comment =:operator """c:string d""":string //e:comment'],
  [
    'a.keli',
    '= Box.Empty.if(.Value(0)) or(.Value(_)) where(true): (1) else (2)',
    '=:operator Box:enum Empty:enumMember if:keyword Value:enumMember 0:number or:keyword Value:enumMember _:keyword ' +
      'where:keyword true:variable ::operator 1:number else:keyword 2:number',
  ],
  ['a.keli', '= [].where(choice | choice)', '=:operator where:function choice:variable |:operator choice:variable'],
  ['a.keli', 'n = 1 = ffi.javascript("k$n+1")', 'n:variable =:operator 1:number =:operator ffi:keyword javascript:function "k$:string n:variable +1":string'],
  ['a.keli', '= nope.what("open', '=:operator nope:variable what:function "open:string'],
  [
    'a.kep',
    '#!/bin/x\nvar a = f(`x`g, "😀").default; /*b\nc*/ typeof 1',
    '#!/bin/x:comment var:keyword a:variable =:operator f:function `x`g:regexp "😀":string default:property ' +
      '/*b:comment c*/:comment typeof:keyword 1:number',
  ],
];

test('every kind of token, in UTF-16 units and split at line ends', async (t) => {
  const server = await startServer(t, project(t));
  for (const [name, text, expected] of SAMPLES) assert.equal((await tokens(server, name, text)).join(' '), expected);
});

test('half-typed text has sound tokens', async (t) => {
  const server = await startServer(t, project(t));
  for (const [name, text] of SAMPLES) {
    const characters = [...text.replaceAll('\r', '')];
    for (let end = 0; end < characters.length; end++) await tokens(server, name, characters.slice(0, end).join(''));
  }
  const example = fs.readFileSync(path.join(PACKAGE_ROOT, 'examples/receipt.keli'), 'utf8');
  assert.ok((await tokens(server, 'a.keli', example)).length > 20);
});

test('an editor with a grammar gets only names', async (t) => {
  const server = await startServer(t, project(t), { initializationOptions: { hasGrammar: true } });
  assert.deepEqual(await tokens(server, 'a.keli', 'U = choice.A = "a".length // b'), ['U:enum', 'A:enumMember', 'length:function']);
});
