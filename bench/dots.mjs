// Finds the dots of a Keli program at which a name is used, and the text as it was before that name.

const TOKEN = /\/\/.*|\/\*[^]*?\*\/|"""[^]*?"""|\d[\d_]*(?:\.\d+)?|[\p{L}_][\p{L}\d_]*|[-+*/%^<>=!&~?:@#]+|\S/uy;
const STRING_PART = /(?:[^"\\]|\\[^(])*(?:"|\\\()/y;
/** @type {Record<string, string>} */
const CLOSERS = { '(': ')', '[': ']', '{': '}' };

/**
 * @typedef {object} Token
 * @property {string} text
 * @property {number} start
 * @property {string[]} open What closes each bracket around it, the outermost first.
 */

/**
 * The tokens of each declaration, which in a formatted file starts a line. Strings are left out, but
 * for their quotes and insertions.
 * @param {string} source
 */
function declarations(source) {
  /** @type {Token[][]} */
  const all = [];
  /** @type {string[]} */
  let open = [];
  for (let at = 0; at < source.length; ) {
    TOKEN.lastIndex = at;
    const [text] = TOKEN.exec(source) ?? [''];
    const start = at;
    at += text.length || 1;
    if (text === '' || /^\/[/*]/.test(text)) continue;
    if (open.length === 0 && (start === 0 || source[start - 1] === '\n')) all.push([]);
    all.at(-1)?.push({ text, start, open });
    const isInString = text === '"' || (text === ')' && open.at(-1) === ')"');
    if (Object.hasOwn(CLOSERS, text)) open = [...open, CLOSERS[text]];
    else if (/^[)\]}]$/.test(text)) open = open.slice(0, -1);
    if (isInString) {
      STRING_PART.lastIndex = at;
      const [part] = STRING_PART.exec(source) ?? [''];
      at += part.length;
      if (part.endsWith('(')) open = [...open, ')"'];
    }
  }
  return all;
}

/**
 * Each dot that is followed by a name which is not being declared there. `withoutChain` lacks that call
 * and the rest of its chain; `withoutRest` lacks the rest of the declaration, but for closing brackets.
 * @param {string} source
 */
export function* dots(source) {
  const all = declarations(source);
  for (const [position, tokens] of all.entries()) {
    const end = all[position + 1]?.[0].start ?? source.length;
    const equals = tokens.findIndex(({ text, open }) => text === '=' && open.length === 0);
    const declaresType = /^\p{Lu}|^_\p{Lu}/u.test(tokens[0].text);
    for (const [at, { text, start, open }] of tokens.entries()) {
      if (text !== '.') continue;
      const isInType = at < equals || declaresType;
      const isDeclared = open.length === 0 && (at < equals || tokens[equals + 1]?.text === 'choice');
      if (isDeclared || (isInType && tokens[at - 1].text === '$')) continue;
      const endsChain = (/** @type {Token} */ later, /** @type {number} */ index) =>
        index > at + 1 && later.open.length === open.length && /^[,)\]}=]$/.test(later.text);
      const chainEnd = tokens.find(endsChain)?.start;
      const [offset, after] = [start + 1, `\n\n${source.slice(end)}`];
      const before = source.slice(0, offset);
      const withoutChain = before + (chainEnd === undefined ? after : source.slice(chainEnd));
      // Half a signature declares nothing, so there only the chain goes.
      const withoutRest = at < equals ? withoutChain : before + open.toReversed().join('') + after;
      yield { offset, written: tokens[at + 1].text, withoutChain, withoutRest };
    }
  }
}
