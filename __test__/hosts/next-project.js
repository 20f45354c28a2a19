// A Next.js application in a temporary folder, set up to ask no other machine for anything.
'use strict';

const fs = require('node:fs');
const { JOB_LIMIT, spawnNode, startNode } = require('../helpers/node.js');
const { copyKeli, mirror } = require('./copies.js');
const { toolPath } = require('./harness.js');

const NEXT = 'node_modules/next/dist/bin/next';
const PACKAGES = [
  '@next', '@swc/helpers', 'baseline-browser-mapping', 'caniuse-lite', 'client-only', 'nanoid', 'next', 'picocolors',
  'postcss', 'react', 'react-dom', 'scheduler', 'source-map-js', 'styled-jsx',
];

/** `agentUpgrade` would look up advisories. The dev server looks up its latest version only for a browser. */
const OFFLINE = 'experimental: { agentUpgrade: false, cpus: 1 }';
const ENV = { ...process.env, NEXT_TELEMETRY_DISABLED: '1', NO_COLOR: '1' };

const DEFAULTS = {
  'package.json': '{}',
  'next.config.mjs': `import withKeli from 'keli/next';\nexport default withKeli({ ${OFFLINE} });`,
  'app/layout.js': 'export default ({ children }) => <html><body>{children}</body></html>;',
};

/** Installs Next.js in a project, with a configuration and a layout unless it has them. */
function withNext(folder) {
  for (const [name, text] of Object.entries(DEFAULTS)) if (!fs.existsSync(folder.path(name))) folder.write(name, text);
  // Turbopack follows no symbolic link out of the project.
  fs.rmSync(folder.path('node_modules/keli'));
  copyKeli(folder.path('node_modules/keli'));
  for (const name of PACKAGES) mirror(toolPath(name), folder.path(`node_modules/${name}`));

  const options = { cwd: folder.root, env: ENV };
  return {
    ...folder,
    build: (...flags) => spawnNode([NEXT, 'build', ...flags], { ...options, ...JOB_LIMIT }),
    /** Runs `next dev` or `next start` until the test `t` ends, which must be before the project's does. */
    async serve(t, command) {
      const { sees } = startNode(t, [NEXT, command, '--hostname', '127.0.0.1', '--port', '0'], options);
      const url = await sees(/http:\/\/127\.0\.0\.1:\d+/);
      await sees(/Ready/);
      return url;
    },
  };
}

module.exports = { OFFLINE, withNext };
