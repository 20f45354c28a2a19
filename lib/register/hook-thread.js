// Serves `import` from Node's hook thread, where synchronous hooks are absent or faulty.
'use strict';

const { pathToFileURL } = require('node:url');
const { settings } = require('./compile.js');
const { openRelay } = require('./watch.js');

let isStarted = false;

function start() {
  if (isStarted) return;
  isStarted = true;
  const port = openRelay();
  const options = { data: { settings, port }, transferList: port ? [port] : [] };
  require('node:module').register('./hooks.js', pathToFileURL(__filename), options);
}

module.exports = { start };
