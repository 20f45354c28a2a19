// Rspack and Rolldown, behind the interface of `../helpers/bundlers.js`.
'use strict';

const { stripVTControlCharacters } = require('node:util');
const { follow, rollup, webpack } = require('../helpers/bundlers.js');

const rspack = { ...webpack, name: 'Rspack', load: () => require('@rspack/core').rspack };

const rolldown = {
  ...rollup,
  name: 'Rolldown',
  async build(folder, settings) {
    const warnings = [];
    const textOf = ({ message }) => stripVTControlCharacters(message);
    const { output, ...config } = this.config(folder, settings);
    try {
      const onwarn = (warning) => warnings.push(textOf(warning));
      await (await import('rolldown')).build({ platform: 'node', ...config, output, onwarn });
      return { errors: [], warnings };
    } catch (error) {
      return { errors: (error.errors ?? [error]).map(textOf), warnings };
    }
  },
  async watch(folder, report) {
    return follow((await import('rolldown')).watch(this.config(folder)), report);
  },
};

module.exports = { rolldown, rspack };
