// Small programs of every kind, right and wrong, for tests and fuzzers to start from.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { random } = require('./random.js');
const { sharedProgram } = require('./shared-programs.js');

const ROOT = path.join(__dirname, '../..');

function textsIn(folder, extension) {
  const names = fs.readdirSync(path.join(ROOT, folder), { recursive: true }).filter((name) => name.endsWith(extension));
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

// `node corpus.js` seeds the fuzz targets.
if (require.main === module) {
  for (const [target, sources] of Object.entries({ ...CORPUS, editor: CORPUS.keli })) {
    const folder = path.join(ROOT, 'fuzz/corpus', target);
    fs.mkdirSync(folder, { recursive: true });
    sources.forEach((source, index) => fs.writeFileSync(path.join(folder, `seed-${index}`), source));
  }
}

module.exports = { CORPUS };
