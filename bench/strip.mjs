// `node strip.mjs FROM TO`: the least that a build of TypeScript can do, to compare `keli build` with.

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { transformSync } from 'oxc-transform';

const [from, to] = process.argv.slice(2);
mkdirSync(to, { recursive: true });
for (const name of readdirSync(from)) {
  const { code } = transformSync(name, readFileSync(path.join(from, name), 'utf8'), { sourceType: 'module' });
  writeFileSync(path.join(to, name.replace(/\.ts$/, '.js')), code);
}
