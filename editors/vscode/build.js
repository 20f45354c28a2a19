// Bundles the client into dist/, so that the .vsix needs no node_modules.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { buildSync } = require('esbuild');

const { metafile } = buildSync({
  absWorkingDir: __dirname,
  entryPoints: ['src/extension.js'],
  outfile: 'dist/extension.js',
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  metafile: true,
});

// The licences of the bundled packages ask that their text goes along with their code.
const packages = new Set(
  Object.keys(metafile.inputs).flatMap((file) => file.match(/^.*node_modules\/[^/]+/) ?? []),
);
const notices = [...packages].sort().map((name) => {
  const folder = path.join(__dirname, name);
  const licence = fs.readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} is bundled but has no licence file`);
  return `${path.basename(name)}\n\n${fs.readFileSync(path.join(folder, licence), 'utf8')}`;
});
fs.writeFileSync(path.join(__dirname, 'dist/NOTICES.txt'), notices.join('\n\n'));
fs.copyFileSync(path.join(__dirname, '../../LICENSE'), path.join(__dirname, 'LICENSE.txt'));
