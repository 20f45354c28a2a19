// Takes Keli source apart, and puts it together again with random layout and comments.
'use strict';

const NAME = String.raw`[\p{XID_Continue}#?-]`;
const DIGITS = String.raw`\d[\d_]*`;

// A string is one piece with all that it inserts. `depth` bounds the nesting of strings and parentheses.
const string = (depth) => String.raw`"(?:\\\s+\\|\\${group(depth)}|\\[^(]|[^"\\])*"`;
const group = (depth) => String.raw`\((?:[^"()]${depth > 0 ? `|${string(depth - 1)}|${group(depth - 1)}` : ''})*\)`;

const TOKEN = new RegExp(
  [
    String.raw`(?<comment>^#!.*|//.*|/\*(?:/\*[^]*?\*/|[^])*?\*/)`,
    String.raw`"""[^]*?"{3,}|${string(4)}`,
    String.raw`-?(?:0[xX][\da-fA-F_]+|${DIGITS}(?:\.${DIGITS})?(?:[eE][+-]?${DIGITS})?)`,
    String.raw`(?:[\p{XID_Start}_#?]|\$(?!-)(?=${NAME}))${NAME}*`,
    String.raw`=(?=\$\.|-\d)|(?:(?!//|/\*)[~!@$%^&*=+/<>:\\-])+`,
    String.raw`\S`,
  ].join('|'),
  'gu',
);

/** The tokens and the comments. A comment `trails` if something stands before it on its line. */
function piecesOf(source) {
  const [tokens, comments] = [[], []];
  for (const { 0: text, groups, index } of source.matchAll(TOKEN)) {
    if (groups.comment === undefined) {
      tokens.push(text);
    } else {
      const before = source.slice(source.lastIndexOf('\n', index) + 1, index);
      comments.push({ text: text.trimEnd(), trails: before.trim() !== '', followsSeparator: /^[,.]$/.test(tokens.at(-1)) });
    }
  }
  return { tokens, comments };
}

const SPACES = [' ', ' ', ' ', '  ', '\t', '\n', '\n    ', '\n        '];
const COMMENTS = [
  (id) => ` // after ${id}\n`,
  (id) => `\n// above ${id}  \n`,
  (id) => `\n\n  // apart ${id}\n\n`,
  (id) => ` /* inline ${id} */ `,
  (id) => ` /* 終 ${id} */\n`,
  (id) => `\n/* before ${id} */ `,
  (id) => ` /* tall ${id}\n\n   /* nested */ */ `,
  () => '\n\n\n',
];

/** The same tokens. `density` is the chance of a comment or a blank line in each gap. */
function scramble(source, { chance, pick }, density) {
  let count = 0;
  const gap = () => (chance(density) ? pick(COMMENTS)((count += 1)) + gap() : pick(SPACES));
  const mayTouch = (token) => /^[()[\]{},]$/.test(token);
  const { tokens } = piecesOf(source);
  return gap() + tokens.map((token) => token + (mayTouch(token) && chance(0.5) ? '' : gap())).join('');
}

module.exports = { piecesOf, scramble };
