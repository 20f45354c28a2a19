// Declares a test by a program and its outcome. A program is the text of `Main.keli`, or texts by path.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { check } = require('keli');
const { diagnostics, run } = require('./program.js');
const { project } = require('./project.js');

/** The program prints these lines. */
function prints(title, program, ...lines) {
  test(title, (t) => {
    const printed = typeof program === 'string' ? run(program) : project(t, program).run('Main.keli');
    assert.deepEqual(printed, lines);
  });
}

/** The program has exactly one diagnostic, with this code, whose text has each of the `phrases`. */
function reports(title, program, code, ...phrases) {
  test(title, (t) => {
    const found =
      typeof program === 'string'
        ? diagnostics(program)
        : check(program['Main.keli'], { filename: project(t, program).path('Main.keli') });
    const text = found.map((diagnostic) => diagnostic.rendered).join('\n');
    assert.deepEqual(found.map((diagnostic) => diagnostic.code), [code], text);
    for (const phrase of phrases) assert.ok(text.includes(phrase), `no "${phrase}" in\n${text}`);
  });
}

module.exports = { prints, reports };
