// Chooses the module format of a file's declarations.
//
// TypeScript wants the format of the place where it would emit them, even for a file that it never
// emits. So a project of ES modules with an `outDir` would get error TS18125 for each Keli file of a
// package without `"type": "module"`, were the file to keep its package's format.
'use strict';

const path = require('node:path');
const { packageFormat } = require('../package-format.js');
const { isInside } = require('../paths.js');

/**
 * @typedef {object} Project
 * @property {string} configFileName
 * @property {{ rootDir?: string, outDir?: string, declarationDir?: string }} compilerOptions
 */

/**
 * @param {string} folder Of the source.
 * @param {Project} project
 */
function formatIn(folder, { configFileName, compilerOptions }) {
  const { rootDir = path.dirname(configFileName), outDir, declarationDir = outDir } = compilerOptions;
  const isMoved = declarationDir !== undefined && isInside(folder, rootDir);
  const destination = isMoved ? path.join(declarationDir, path.relative(rootDir, folder)) : folder;
  const [own, format] = [packageFormat(folder) ?? 'cjs', packageFormat(destination) ?? 'cjs'];
  return { format, extension: format === own ? '.ts' : { esm: '.mts', cjs: '.cts' }[format] };
}

module.exports = { formatIn };
