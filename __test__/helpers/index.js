'use strict';

const { diagnostics, load, run } = require('./program.js');
const { project } = require('./project.js');

module.exports = { diagnostics, load, project, run };
