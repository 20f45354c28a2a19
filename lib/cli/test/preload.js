// What `keli test` has Node load first. The runner starts a process for each file, with that as its main one.
'use strict';

const { isMainThread } = require('node:worker_threads');
const { wantsColor } = require('../terminal.js');
const { languageOf } = require('../../languages.js');

const { KELI_TEST_COVERAGE, NODE_TEST_CONTEXT, NODE_V8_COVERAGE } = process.env;

// The runner itself gets this preload too.
if (NODE_TEST_CONTEXT) {
  if (KELI_TEST_COVERAGE && NODE_V8_COVERAGE && isMainThread) require('./coverage.js').translateOnExit(NODE_V8_COVERAGE);
  const { settings } = require('../../register/compile.js');
  Object.assign(settings, { color: wantsColor(), checkOverflow: true });
  // A worker or a forked child of a test only needs the loader.
  if (isMainThread && !process.env.KELI_TEST_FILE && languageOf(process.argv[1] ?? '')) {
    const file = require('node:fs').realpathSync.native(process.argv[1]);
    const { examples, program } = require('./files.js').examplesOf(file);
    process.env.KELI_TEST_FILE = file;
    Object.assign(settings, { forHarness: true }, examples.length > 0 && { files: { [file]: program } });
    require('./harness.js').install(file, examples);
  }
  require('../../register/index.js');
}
