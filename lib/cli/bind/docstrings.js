// Turns JSDoc comments into docstrings.
'use strict';

const { quoted } = require('./names.js');

/** @type {WeakMap<object, string>} Inherited members are asked for once for each heir. */
const known = new WeakMap();

/**
 * The comment on a declaration, as Markdown.
 * @param {import('typescript/ast').Node | undefined} node
 */
function documentationOf(node) {
  if (!node) return '';
  let text = known.get(node);
  if (text === undefined) {
    // That of a variable is on its statement.
    const owner = 'declarations' in (node.parent ?? {}) && node.parent.parent ? node.parent.parent : node;
    text = markdownOf((node.jsDoc ?? owner.jsDoc)?.at(-1)?.getText() ?? '');
    known.set(node, text);
  }
  return text;
}

/** @param {string} comment */
function markdownOf(comment) {
  const text = comment
    .replace(/^\s*\/\*\*|\*\/$/g, '')
    .replace(/\r\n?/g, '\n')
    .replace(/^[ \t]*\* ?/gm, '')
    .replace(/\{@link(?:code|plain)? +([^\s|{}]+)[^{}]{0,200}\}/g, '`$1`');
  const [description, ...tags] = ` ${text}`.split(/(?:^|\n)[ \t]*@(?=[a-z])|(?<=[.] )@(?=param|return|deprecated)/);
  const tagged = (/** @type {RegExp} */ pattern) =>
    tags.flatMap((tag) => (pattern.test(tag) ? [tag.replace(pattern, '').replace(/\s+/g, ' ').trim()] : []));
  // Some packages keep all their prose in tags.
  const prose = description.trim() || tagged(/^summary\b/)[0] || tagged(/^description\b/)[0];
  const parameters = tagged(/^param\b\s*(?:\{.*\}\s)?/)
    .map((tag) => tag.match(/^\[?([\w$.]+)\S* (?:- )?(.+)/))
    .flatMap((match) => (match ? [`- \`${match[1]}\`: ${match[2]}`] : []));
  return [
    ...tagged(/^deprecated\b/).map((reason) => (reason ? `Deprecated: ${reason}` : 'Deprecated.')),
    prose,
    parameters.join('\n'),
    ...tagged(/^returns?\b\s*(?:\{.*\}(?:\s|$))?/).map((result) => result && `Result: ${result}`),
    ...tagged(/^default(?:Value)?\b/).map((value) => value && `Default: ${value}`),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/**
 * The first sentence, which is all that an inherited member or a further overload repeats.
 * @param {string} doc
 */
function summaryOf(doc) {
  const [paragraph] = doc.split('\n\n', 1);
  return paragraph.replace(/\s+/g, ' ').split(/(?<=[a-z`)]{2}\.) (?=[A-Z])/, 1)[0];
}

/**
 * No text can end it early. No line is indented by four, since `keli test` would run that as an example.
 * @param {string} doc
 */
function docstring(doc) {
  const text = doc
    .replace(/[^\P{C}\n]|[\p{Zl}\p{Zp}]/gu, ' ')
    .split('\n')
    .map((line) => line.trimEnd().replace(/^\s{4,}/, '   '))
    .join('\n')
    .trim();
  if (!text.includes('\n')) return quoted(text);
  return `"""\n${text.replace(/"{3,}/g, (quotes) => "'".repeat(quotes.length))}\n"""`;
}

module.exports = { docstring, documentationOf, summaryOf };
