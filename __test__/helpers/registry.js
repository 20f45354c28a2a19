// An npm registry on loopback, with one version of each package.
'use strict';

const { execFileSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const { STEP_LIMIT } = require('./node.js');

function packedManifest(tarball) {
  return JSON.parse(execFileSync('tar', ['-xzOf', tarball, 'package/package.json'], STEP_LIMIT));
}

/** Serves `tarballs` until the test `t` ends, and returns its URL. */
async function serveRegistry(t, tarballs) {
  const bodies = new Map();
  const server = http.createServer(({ url }, response) => {
    response.writeHead(bodies.has(url) ? 200 : 404).end(bodies.get(url));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close());
  const origin = `http://127.0.0.1:${server.address().port}`;

  for (const tarball of tarballs) {
    const manifest = packedManifest(tarball);
    const { name, version } = manifest;
    const bytes = fs.readFileSync(tarball);
    const route = `/${name}/-/${path.basename(tarball)}`;
    const dist = { tarball: origin + route, integrity: `sha512-${createHash('sha512').update(bytes).digest('base64')}` };
    const versions = { [version]: { ...manifest, dist } };
    bodies.set(route, bytes);
    bodies.set(`/${name}`, JSON.stringify({ name, 'dist-tags': { latest: version }, versions }));
  }
  return origin;
}

module.exports = { packedManifest, serveRegistry };
