// Runs one of Cargo's test executables, and ends it if it hangs. Rust's harness has no limit of its own.
'use strict';

const { run } = require('./run.js');
const { JOB } = require('./time-limits.js');

const [executable, ...args] = process.argv.slice(2);
run(executable, args, { timeout: JOB, killSignal: 'SIGKILL' });
