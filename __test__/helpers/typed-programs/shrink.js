// Makes a failing program small enough to read.
'use strict';

const { typedProgram } = require('./index.js');

/** The seed's program, with as many of its parts cut back to a leaf as leave `fails` true. */
function shrink(seed, fails) {
  const [pruned, tried] = [new Set(), new Set()];
  let smallest = typedProgram(seed);
  for (;;) {
    const part = smallest.parts.find((known) => !tried.has(known));
    if (part === undefined) return smallest;
    tried.add(part);
    const smaller = typedProgram(seed, pruned.add(part));
    if (fails(smaller)) smallest = smaller;
    else pruned.delete(part);
  }
}

module.exports = { shrink };
