// Tells `node --watch` about files that only the compiler has read, in Node's own protocol.
'use strict';

/** @typedef {import('node:worker_threads').MessagePort} MessagePort */

/** @type {(paths: string[]) => void} */
let send = (paths) => void process.send?.({ 'watch:require': paths });

/** @param {string[]} paths They need not exist: one that appears must restart the program too. */
function reportToWatcher(paths) {
  const { dirname } = require('node:path');
  const { nearestExisting } = require('../paths.js');
  // Node 20 and 22 can only watch what exists, and drop the rest of a message after anything else.
  send(paths.map(nearestExisting));
  // Later ones watch the folder of each path for that name.
  for (let missing of paths) {
    const existing = nearestExisting(missing);
    if (existing === missing) continue;
    while (dirname(missing) !== existing) missing = dirname(missing);
    send([missing]);
  }
}

/**
 * The hook thread cannot reach the watcher, and a file that fails there never gets to the main one.
 * @returns {MessagePort | undefined} The end to give to {@link reportThrough}.
 */
function openRelay() {
  if (!process.env.WATCH_REPORT_DEPENDENCIES) return undefined;
  const { MessageChannel, receiveMessageOnPort } = require('node:worker_threads');
  const { port1, port2 } = new MessageChannel();
  port1.on('message', send).unref();
  process.on('exit', () => {
    for (let next; (next = receiveMessageOnPort(port1)); ) send(next.message);
  });
  return port2;
}

/** @param {MessagePort} port */
function reportThrough(port) {
  send = (paths) => port.postMessage(paths);
}

module.exports = { openRelay, reportThrough, reportToWatcher };
