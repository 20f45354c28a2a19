// Asserts all that a faulty program reports.
'use strict';

const assert = require('node:assert/strict');
const { diagnostics } = require('./program.js');

/** `expected` lists every diagnostic as `code@line`, and each of `wording` is in the rendered text. */
function reports(source, expected, ...wording) {
  compare(diagnostics(source), source, expected, wording);
}

/** Like `reports`, with lints. Unused code is left out, since a short program is seldom without it. */
function reportsWithLints(source, expected, ...wording) {
  const found = diagnostics(source, { lints: true }).filter(({ code }) => !code.startsWith('unused-'));
  compare(found, source, expected, wording);
}

function compare(found, source, expected, wording) {
  const rendered = found.map((diagnostic) => diagnostic.rendered).join('\n');
  const places = found.map(({ code, line }) => `${code}@${line}`).join(' ');
  assert.equal(places, expected, `${source}\ngave "${places}":\n${rendered}`);
  for (const words of wording) assert.ok(rendered.includes(words), `no "${words}" in\n${rendered}`);
}

module.exports = { reports, reportsWithLints };
