// Generates a program from a seed, and starts again when one grows too large.
'use strict';

const { random } = require('./random.js');

/** The model met a run that is too long, or a value that is too large, for a quick and exact test. */
class TooLarge extends Error {}

/** Each `attempt` goes on with the same stream of chances, so the seed still decides the result. */
function firstThatFits(seed, attempt) {
  const chances = random(seed);
  for (;;) {
    try {
      return attempt(chances);
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
    }
  }
}

module.exports = { TooLarge, firstThatFits };
