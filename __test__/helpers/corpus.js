// Small programs of every kind, right and wrong, for tests and fuzzers to start from.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { isGenerated } = require('./applications.js');
const { random } = require('./random.js');
const { sharedProgram } = require('./shared-programs.js');

const ROOT = path.join(__dirname, '../..');

function textsIn(folder, extension) {
  const names = fs.readdirSync(path.join(ROOT, folder), { recursive: true }).filter((name) => name.endsWith(extension) && !isGenerated(name));
  return names.toSorted().map((name) => fs.readFileSync(path.join(ROOT, folder, name), 'utf8'));
}

function blocksOf(language) {
  const fence = new RegExp(`^\`\`\`${language}\\b.*\\n([^]*?)^\`\`\``, 'gm');
  return textsIn('docs', '.md').flatMap((page) => [...page.matchAll(fence)].map(([, source]) => source));
}

const CORPUS = {
  keli: [...blocksOf('keli'), ...textsIn('examples', '.keli'), ...textsIn('bench', '.keli')],
  khepri: [
    ...blocksOf('khepri'),
    ...textsIn('examples', '.kep'),
    ...Array.from({ length: 40 }, (_, seed) => sharedProgram(random(seed))),
  ],
};

/** A copy for each place where a tag, a property or a condition starts in a match, with the cursor there. */
function withCursors(source) {
  const places = [...source.matchAll(/(?<=\b(?:if|or)\([^:\n]*)(?:[([$]\.| where\()/g)];
  return places.map(({ 0: text, index }) => `${source.slice(0, index + text.length)}^${source.slice(index + text.length)}`);
}

// `node corpus.js` seeds the fuzz targets.
if (require.main === module) {
  const editor = [...CORPUS.keli, ...CORPUS.keli.flatMap(withCursors)];
  for (const [target, sources] of Object.entries({ ...CORPUS, editor })) {
    const folder = path.join(ROOT, 'fuzz/corpus', target);
    fs.mkdirSync(folder, { recursive: true });
    sources.forEach((source, index) => fs.writeFileSync(path.join(folder, `seed-${index}`), source));
  }
}

module.exports = { CORPUS };
