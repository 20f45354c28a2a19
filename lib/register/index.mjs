// `node --import keli/register`: serves `import` on every Node, with a hook thread if need be.

import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

if (require('./index.js').importsBy === 'thread') require('./hook-thread.js').start();
