// Finds the paths by which a Rust file names other parts of its crate.
'use strict';

const TOKEN = new RegExp(
  [
    /\/\/.*|\/\*[^]*?\*\//, // comments
    /b?r(#*)"[^]*?"\1|"(?:\\[^]|[^"\\])*"|'(?:\\.[^']*|[^'\\])'/, // strings and characters
    /\w+|::|\S/,
  ].map(({ source }) => source).join('|'),
  'gu',
);

/**
 * Each path in `text` that starts with `crate`, `super` or `self`, as its segments from the crate's
 * root. `file` is relative to `src`. A group such as `a::{b, c::d}` gives a path for each member.
 */
function pathsIn(file, text) {
  const tokens = text.match(TOKEN)?.filter((token) => !/^\/[/*]/.test(token)) ?? [];
  const ofFile = file.replace(/(?:^lib|[\\/]mod)?\.rs$/, '').split(/[\\/]/).filter(Boolean);
  /** For each open brace, the name of the module that it opens, if it opens one. */
  const braces = [];
  const paths = [];
  let at = 0;

  function readTree(prefix) {
    const token = tokens[at++];
    if (token === '{') {
      while (tokens[at] !== '}') {
        readTree(prefix);
        while (tokens[at] !== ',' && tokens[at] !== '}') at++;
        if (tokens[at] === ',') at++;
      }
      at++;
      return;
    }
    const path = new Map([['crate', []], ['super', prefix.slice(0, -1)], ['self', prefix]]).get(token) ?? [...prefix, token];
    if (tokens[at] === '::' && tokens[at + 1] !== '<') {
      at++;
      readTree(path);
    } else {
      paths.push(path);
    }
  }

  while (at < tokens.length) {
    if (['crate', 'super', 'self'].includes(tokens[at]) && tokens[at + 1] === '::') {
      readTree([...ofFile, ...braces.filter(Boolean)]);
      continue;
    }
    if (tokens[at] === '{') braces.push(tokens[at - 2] === 'mod' ? tokens[at - 1] : null);
    if (tokens[at] === '}') braces.pop();
    at++;
  }
  return paths;
}

module.exports = { pathsIn };
