'use strict';

const { spawn } = require('node:child_process');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { holdsTests } = require('../test/files.js');
const { attempt, findSources } = require('../sources.js');
const { Failure, UsageError, shown } = require('../terminal.js');

const REPORTERS = ['spec', 'dot', 'tap', 'junit', 'lcov'];

/**
 * Node's own options, under their own names.
 * @type {Record<string, import('../command.js').Option>}
 */
const PASSED_ON = {
  'test-name-pattern': { short: 't', value: 'REGEX', repeats: true, description: 'Run only the tests whose name matches' },
  'test-skip-pattern': { value: 'REGEX', repeats: true, description: 'Leave out those whose name matches (Node 22.1)' },
  'test-reporter': { value: 'NAME', repeats: true, description: 'spec (the default), dot, tap, junit, lcov or a module' },
  'test-reporter-destination': { value: 'FILE', repeats: true, description: 'One for each reporter. Default: stdout' },
  'test-timeout': { value: 'MS', description: 'Fail what takes longer' },
  'test-concurrency': { value: 'COUNT', description: 'How many files run at once' },
  'test-shard': { value: 'I/N', description: 'Run one of N parts of the files' },
};

/** @type {import('../command.js').Command} */
module.exports = {
  operands: '[PATH…]',
  summary: 'Run *.test.keli files and the examples in docstrings',
  options: {
    watch: { short: 'w', description: 'Run again what a change affects' },
    coverage: { description: 'Report the lines that did not run' },
    ...PASSED_ON,
  },

  async run(paths, flags) {
    if (process.versions.bun || process.versions.deno) throw new Failure('`keli test` needs Node.');
    const options = runnerOptions(flags);
    const files = findSources(paths).files.filter(holdsTests);
    if (files.length === 0) {
      const hint = 'Tests are in *.test.keli files, or are indented examples with a `// result` in docstrings.';
      throw new Failure(`No test was found in ${paths.join(', ') || '.'}. ${hint}`);
    }
    process.exitCode = await runNode([...options, ...files.map(operandOf)], Boolean(flags.coverage));
  },
};

/** @param {import('../command.js').Flags} flags */
function runnerOptions(flags) {
  const valuesOf = (/** @type {string} */ name) => [flags[name] ?? []].flat().map(String);
  validate(valuesOf);
  const reporters = flags['test-reporter'] ? valuesOf('test-reporter') : ['spec'];
  const destinations = valuesOf('test-reporter-destination');
  if (destinations.length > reporters.length) throw new UsageError('There are more destinations than reporters.');
  const unknown = reporters.find((name) => !REPORTERS.includes(name) && !isModule(name));
  if (unknown !== undefined) throw new UsageError(`There is no reporter \`${unknown}\`. Use ${REPORTERS.join(', ')} or a module.`);
  // Node does not make a destination's folder.
  for (const file of destinations) attempt(file, () => fs.mkdirSync(path.dirname(file), { recursive: true }));
  const guard = pathToFileURL(require.resolve('../test/require-tests.js')).href;
  /** @type {Record<string, string[]>} */
  const replaced = {
    'test-reporter': [...reporters, guard],
    'test-reporter-destination': [...reporters.map((_, index) => destinations[index] ?? 'stdout'), 'stderr'],
  };
  return [
    `--require=${require.resolve('../test/preload.js')}`,
    '--test',
    ...Object.keys(PASSED_ON).flatMap((name) => (replaced[name] ?? valuesOf(name)).map((value) => `--${name}=${value}`)),
    ...(flags.watch ? ['--watch'] : []),
    ...(flags.coverage ? ['--experimental-test-coverage'] : []),
  ];
}

/**
 * A package that only `import` can load fails to resolve here with another code.
 * @param {string} name
 */
function isModule(name) {
  try {
    return URL.canParse(name) || Boolean(createRequire(path.resolve('package.json')).resolve(name));
  } catch (error) {
    return /** @type {NodeJS.ErrnoException} */ (error).code !== 'MODULE_NOT_FOUND';
  }
}

/**
 * Node would answer these mistakes with a stack trace, or not at all.
 * @param {(name: string) => string[]} valuesOf
 */
function validate(valuesOf) {
  if (valuesOf('test-skip-pattern').length > 0 && !isNodeAtLeast(22, 1)) {
    throw new UsageError('--test-skip-pattern needs Node 22.1 or later.');
  }
  for (const pattern of [...valuesOf('test-name-pattern'), ...valuesOf('test-skip-pattern')]) {
    try {
      RegExp(pattern);
    } catch (error) {
      throw new UsageError(/** @type {Error} */ (error).message);
    }
  }
  for (const name of ['test-timeout', 'test-concurrency']) {
    const wrong = valuesOf(name).find((value) => !/^\d+$/.test(value));
    if (wrong !== undefined) throw new UsageError(`--${name} must be a whole number, but it is \`${wrong}\`.`);
  }
}

/**
 * From Node 21, the runner reads its operands as globs.
 * @param {string} file
 */
function operandOf(file) {
  const relative = shown(file).replace(/^-/, './-');
  return isNodeAtLeast(21, 0) ? relative.replaceAll(/[[*?(]/g, '[$&]') : relative;
}

/**
 * @param {number} major
 * @param {number} minor
 */
function isNodeAtLeast(major, minor) {
  const [ownMajor, ownMinor] = process.versions.node.split('.').map(Number);
  return ownMajor > major || (ownMajor === major && ownMinor >= minor);
}

/**
 * @param {string[]} args
 * @param {boolean} reportsCoverage
 * @returns {Promise<number>} The status.
 */
function runNode(args, reportsCoverage) {
  const forPreload = { KELI_TEST_FILE: undefined, KELI_TEST_COVERAGE: reportsCoverage ? '1' : undefined };
  // With this variable, the runner would take itself for the child of another and run nothing.
  const env = { ...process.env, NODE_TEST_CONTEXT: undefined, ...forPreload };
  const child = spawn(process.execPath, args, { env, stdio: 'inherit' });
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP'])) process.on(signal, () => child.kill(signal));
  return new Promise((resolve, reject) => child.on('error', reject).on('exit', (status) => resolve(status ?? 1)));
}
