// A webpack loader that takes no file and gives the standard library.
'use strict';

const { libraryCode } = require('./build.js');

module.exports = libraryCode;
