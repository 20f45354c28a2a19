// The examples that are npm projects, whose bindings are generated and never committed.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { install } = require('./bundlers.js');
const { PACKAGE_ROOT, project } = require('./project.js');

const APPLICATIONS = ['notes', 'todo'];

/** Whether it is left by running an application in place. */
function isGenerated(file) {
  return file.split(/[/\\]/).some((part) => ['node_modules', 'bindings', 'dist'].includes(part));
}

/** Links this repository's copies of packages into a project. */
function installAll(folder, names) {
  fs.mkdirSync(folder.path('node_modules/@types'), { recursive: true });
  for (const name of names) install(folder, name);
}

/** A copy with the packages that it lists, after its `bind` script has run. */
function copyOfApplication(t, name) {
  const folder = project(t);
  const source = path.join(PACKAGE_ROOT, 'examples', name);
  fs.cpSync(source, folder.root, { recursive: true, filter: (file) => !isGenerated(path.relative(source, file)) });
  const { scripts, dependencies, devDependencies } = JSON.parse(folder.read('package.json'));
  installAll(folder, Object.keys({ ...dependencies, ...devDependencies }).filter((each) => each !== 'keli'));
  const { status, stderr } = folder.keli(scripts.bind.split(' ').slice(1));
  assert.equal(status, 0, stderr);
  return folder;
}

/** Its sources and bindings have no warning, and its sources no JavaScript. */
function assertAllKeli(folder) {
  const { status, stderr } = folder.keli(['check']);
  assert.equal(status, 0, stderr);
  assert.doesNotMatch(stderr, /^warning/m);
  for (const name of fs.readdirSync(folder.path('src'))) {
    assert.match(name, /\.(keli|css)$/);
    assert.doesNotMatch(folder.read(`src/${name}`), /\bffi\./);
  }
}

module.exports = { APPLICATIONS, assertAllKeli, copyOfApplication, installAll, isGenerated };
