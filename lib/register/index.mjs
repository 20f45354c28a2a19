// `node --import keli/register`: serves `import` on every Node, with a hook thread if need be.

import Module from 'node:module';
import './index.js';

if (!('registerHooks' in Module)) Module.register('./import-hook.js', import.meta.url);
