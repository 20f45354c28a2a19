// One crate cannot make its modules depend one way, so this reads the paths in their source.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { betweenSiblings, circlesIn } = require('./helpers/circles.js');
const { pathsIn } = require('./helpers/rust-paths.js');

const SRC = path.join(__dirname, '../src');
const LIB = path.join(__dirname, '../lib');
const FILES = fs.readdirSync(SRC, { recursive: true }).filter((name) => name.endsWith('.rs'));

const read = (name) => fs.readFileSync(path.join(SRC, name), 'utf8');
const layersOf = (name) => [...read(name).matchAll(/^(?:pub )?mod (\w+);/gm)].map(([, layer]) => layer);

/** Each link from one of the `layers` inside the module `parent` to another. */
function usesIn(parent, layers) {
  const layerOf = (segments) => parent.every((name, index) => segments[index] === name) && segments[parent.length];
  return FILES.flatMap((file) => {
    const user = layerOf(file.split(/[\\/.]/));
    const uses = pathsIn(file, read(file)).map((segments) => ({ file, user, used: layerOf(segments) }));
    // A glob of the parent would bring in every layer, under names that cannot be followed.
    return uses
      .flatMap((use) => (use.used === '*' ? layers.map((used) => ({ ...use, used })) : use))
      .filter(({ used }) => layers.includes(user) && layers.includes(used) && used !== user);
  });
}

test('paths are found however they are written', () => {
  const text = `
    use super::super::emit::Format;
    use crate::{js::{self, build::*}, keli::{format as layout, types::{Inference}}, source,};
    // crate::lsp
    pub(super) fn f<'a>() { g('"', '{', "crate::node", r#"" crate::ide"#); super::ir::of::<u8>(); }
    mod tests { use super::*; use super::super::plan; }
    use self::inner::Item;`;
  assert.deepEqual(pathsIn('keli/lower/calls.rs', text).map((segments) => segments.join(' ')), [
    'keli emit Format', 'js', 'js build *', 'keli format', 'keli types Inference', 'source', 'keli lower ir of',
    'keli lower calls *', 'keli lower plan', 'keli lower calls inner Item',
  ]);
});

for (const [root, parent] of [['lib.rs', []], ['keli.rs', ['keli']]]) {
  test(`a module of ${root} uses only those listed above it`, () => {
    const layers = layersOf(root);
    const uses = usesIn(parent, layers);
    assert.ok(uses.length > layers.length);
    assert.deepEqual(uses.filter(({ user, used }) => layers.indexOf(used) > layers.indexOf(user)), []);
  });
}

test('a circle is found between siblings, through their parts and through others', () => {
  const uses = [['a/x/inner', 'a/y/Item'], ['a/y', 'a/z'], ['a/z', 'a/x'], ['a/z', 'a/w'], ['a', 'a/w'], ['a/w', 'a']];
  const edges = uses.flatMap(([user, used]) => betweenSiblings(user.split('/'), used.split('/')));
  assert.deepEqual(circlesIn(edges), ['a/x a/y a/z']);
});

test('no modules of src/ use each other in a circle', () => {
  const edges = FILES.flatMap((file) => {
    const user = file.replace(/\.rs$/, '').split(path.sep);
    return pathsIn(file, read(file)).flatMap((used) => betweenSiblings(user, used));
  });
  assert.ok(edges.length > FILES.length);
  // The files of `Checker` hold the methods of one type, which recurse as expressions do.
  const isChecker = (circle) => circle.split(' ').every((name) => /^keli\/types\/\w+$/.test(name));
  assert.deepEqual(circlesIn(edges).filter((circle) => !isChecker(circle)), []);
});

test('no modules of lib/ load each other in a circle', () => {
  const files = fs.readdirSync(LIB, { recursive: true }).filter((name) => /\.m?js$/.test(name));
  const edges = files.flatMap((file) => {
    // The types that a comment imports load nothing.
    const code = fs.readFileSync(path.join(LIB, file), 'utf8').replace(/\/\*\*[^]*?\*\//g, '');
    const loaded = [...code.matchAll(/\b(?:require\(|import\(|import |from )'(\.[^']+)'/g)];
    const pathOf = (specifier) => path.join(path.dirname(file), specifier).split(path.sep);
    return loaded.flatMap(([, specifier]) => betweenSiblings(file.split(path.sep), pathOf(specifier)));
  });
  assert.ok(edges.length > files.length);
  assert.deepEqual(circlesIn(edges), []);
});

test('the two languages do not use each other', () => {
  assert.deepEqual(usesIn([], ['keli', 'khepri']), []);
});

test('only the project layer reads files, and every module says what it is for', () => {
  const readsFiles = /\bstd::fs\b|\.read_dir\(|\.metadata\(/;
  assert.deepEqual(FILES.filter((name) => !name.startsWith('project') && readsFiles.test(read(name))), []);
  assert.deepEqual(FILES.filter((name) => !read(name).startsWith('//!')), []);
});
