// The encodings that a source file can have: UTF-8, or UTF-16 with a byte-order mark.
'use strict';

/** @param {Uint8Array} bytes */
function encodingOf([first, second]) {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : 'utf-8';
}

/**
 * The text of a source that the compiler has accepted, with its own line ends.
 * @param {string | Uint8Array} source
 */
function decode(source) {
  return typeof source === 'string' ? source : new TextDecoder(encodingOf(source)).decode(source);
}

module.exports = { decode };
