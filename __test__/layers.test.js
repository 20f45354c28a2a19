// One crate cannot make its modules depend one way, so this reads their `crate::` paths.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');

const SRC = path.join(__dirname, '../src');
const FILES = fs.readdirSync(SRC, { recursive: true }).filter((name) => name.endsWith('.rs'));

const read = (name) => fs.readFileSync(path.join(SRC, name), 'utf8');
const layersOf = (name) => [...read(name).matchAll(/^(?:pub )?mod (\w+);/gm)].map(([, layer]) => layer);

/** Each pair of layers, the user first, that some file under `folder` links. */
function usesIn(folder, prefix, layers) {
  return FILES.flatMap((name) => {
    const [own] = path.relative(folder, name).split(/[\\/.]/);
    const paths = read(name).matchAll(new RegExp(`${prefix}(?:(\\w+)|\\{([^}]*)\\})`, 'g'));
    const used = [...paths].flatMap(([, one, several]) => one ?? several.split(',').map((item) => item.match(/\w*/g).find(Boolean)));
    return layers.includes(own) ? used.filter((layer) => layers.includes(layer)).map((layer) => [own, layer]) : [];
  });
}

for (const [root, folder, prefix] of [['lib.rs', '', 'crate::'], ['keli.rs', 'keli', 'crate::keli::']]) {
  test(`a module of ${root} uses only those listed above it`, () => {
    const layers = layersOf(root);
    const uses = usesIn(folder, prefix, layers);
    assert.ok(uses.length > layers.length);
    assert.deepEqual(uses.filter(([user, used]) => layers.indexOf(used) > layers.indexOf(user)), []);
  });
}

test('the two languages do not use each other', () => {
  assert.deepEqual(usesIn('', 'crate::', ['keli', 'khepri']).filter(([user, used]) => user !== used), []);
});

test('only the project layer reads files, and every module says what it is for', () => {
  const readsFiles = /\bstd::fs\b|\.read_dir\(|\.metadata\(/;
  assert.deepEqual(FILES.filter((name) => !name.startsWith('project') && readsFiles.test(read(name))), []);
  assert.deepEqual(FILES.filter((name) => !read(name).startsWith('//!')), []);
});
