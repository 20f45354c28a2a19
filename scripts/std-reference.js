// Writes docs/library.md from the docstrings in std/.
'use strict';

const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

const ROOT = join(__dirname, '..');
const PAGE = join(ROOT, 'docs', 'library.md');

const INTRODUCTION = `# Standard library

These types and functions are in scope in every module. A module's own declarations and its imports
come first, and its output holds only what it uses. No function changes an argument, and none runs
out of stack on a large one.

Each example shows, after \`//\`, what \`= example\` prints; \`⏎\` separates lines, and \`unit\` is no output.
\`node scripts/std-reference.js\` generates this page from the docstrings in [std/](../std).`;

/**
 * @typedef {{ code: string, result: string }} Example
 * @typedef {{ name: string, signature: string, description: string, examples: Example[] }} Entry
 * @typedef {{ name: string, summary: string, entries: Entry[] }} LibraryFile
 */

// In std/, a declaration starts at the margin and its later lines are indented.
const DECLARATION = new RegExp(
  [
    /^(?:"""(?<long>[^]*?)"""\n|"(?<short>.*)"\n)?/,
    /(?<generics>\{.*\}\n)?/,
    /(?<head>[\p{L}_(].*?(?:\n {4}.*?)*?) =(?=\s)(?<tags> choice(?:\s*\..*)+)?(?<alias> \$.*)?/u,
  ]
    .map((part) => part.source)
    .join(''),
  'gmu',
);

/**
 * The public declarations of a file, with or without a docstring.
 * @param {string} text
 * @returns {Entry[]}
 */
function readEntries(text) {
  const withoutForeignCode = text.replaceAll(/\("""[^]*?"""\)/g, '()');
  return [...withoutForeignCode.matchAll(DECLARATION)].flatMap(({ groups = {} }) => {
    const { long, short, generics = '', head, tags, alias } = groups;
    const name = head.startsWith('(') ? selectorOf(head) : head.split('.')[0];
    if (name.startsWith('_')) return [];
    const [description, ...lines] = (long ?? short ?? '').split(/\n+ {4}/);
    const examples = lines.map((line) => {
      const [code, result] = line.trim().split(' // ');
      return { code, result };
    });
    const definition = tags ?? alias;
    const signature = generics + head + (definition ? ` =${definition}` : '');
    return [{ name, signature, description, examples }];
  });
}

/**
 * The keywords of a function, such as `replace with`.
 * @param {string} head
 */
function selectorOf(head) {
  let depth = 0;
  let outside = '';
  for (const character of head.replaceAll(/\n +/g, ' ').split(' | ')[0]) {
    if (character === '(') depth++;
    else if (character === ')') depth--;
    else if (depth === 0) outside += character;
  }
  return outside.trimStart().slice(1);
}

/**
 * The files that the compiler embeds, in its order.
 * @returns {LibraryFile[]}
 */
function readLibrary() {
  const embedder = readFileSync(join(ROOT, 'src', 'keli', 'library.rs'), 'utf8');
  return [...embedder.matchAll(/"(\w+)\.keli"/g)].map(([, name]) => {
    const text = readFileSync(join(ROOT, 'std', `${name}.keli`), 'utf8').replaceAll('\r\n', '\n');
    const summary = text.split(/\n\n|\n\/\/\n/)[0].replaceAll(/^\/\/ /gm, '');
    return { name, summary, entries: readEntries(text) };
  });
}

/** @param {Entry} entry */
function renderEntry({ name, signature, description, examples }) {
  const lines = examples.map(({ code, result }) => `= ${code} // ${result}`);
  return [`### \`${name}\``, ['```', signature, '```'].join('\n'), description, ['```keli', ...lines, '```'].join('\n')];
}

/** @param {LibraryFile[]} files */
function renderReference(files) {
  const documented = files.filter(({ entries }) => entries.length > 0);
  const rows = documented.map(({ name, entries }) => {
    const names = [...new Set(entries.map((entry) => `\`${entry.name}\``))];
    return `| [${name}](#${name.toLowerCase()}) | ${names.join(', ')} |`;
  });
  const sections = documented.flatMap(({ name, summary, entries }) => [
    `## ${name}`,
    summary,
    ...entries.flatMap(renderEntry),
  ]);
  return `${[INTRODUCTION, ['| Section | Names |', '|---|---|', ...rows].join('\n'), ...sections].join('\n\n')}\n`;
}

if (require.main === module) writeFileSync(PAGE, renderReference(readLibrary()));

module.exports = { PAGE, readLibrary, renderReference };
