// Makes a failing program small enough to read.
'use strict';

const { typedProgram } = require('./index.js');

/** The seed's program, with as many of its parts cut back to a leaf as leave `fails` true. */
function shrink(seed, fails, generate = typedProgram) {
  const [pruned, tried] = [new Set(), new Set()];
  let smallest = generate(seed);
  for (;;) {
    const part = smallest.parts.find((known) => !tried.has(known));
    if (part === undefined) return smallest;
    tried.add(part);
    const smaller = generate(seed, pruned.add(part));
    if (fails(smaller)) smallest = smaller;
    else pruned.delete(part);
  }
}

module.exports = { shrink };
