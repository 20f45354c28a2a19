// `node --import keli/register`: serves `import` on every Node, with a hook thread if need be.

import Module from 'node:module';
import './index.js';
import { openRelay } from './watch.js';

if (!('registerHooks' in Module)) {
  const port = openRelay();
  const options = port && { data: port, transferList: [port] };
  Module.register('./import-hook.js', import.meta.url, options);
}
