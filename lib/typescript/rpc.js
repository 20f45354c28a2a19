// Answers JSON-RPC requests that are framed as in the Language Server Protocol.
'use strict';

const HEADER_END = '\r\n\r\n';
const METHOD_NOT_FOUND = -32601;
const INTERNAL_ERROR = -32603;

/** @typedef {Record<string, (params: any) => unknown>} Methods */

/**
 * @param {NodeJS.ReadableStream} input
 * @param {NodeJS.WritableStream} output
 * @param {Methods} methods
 */
async function serve(input, output, methods) {
  for await (const { id, method, params } of messages(input)) {
    if (id === undefined) continue;
    const body = JSON.stringify({ jsonrpc: '2.0', id, ...answer(methods, method, params) });
    output.write(`Content-Length: ${Buffer.byteLength(body)}${HEADER_END}${body}`);
  }
}

/** @param {NodeJS.ReadableStream} input */
async function* messages(input) {
  let unread = Buffer.alloc(0);
  for await (const chunk of input) {
    unread = Buffer.concat([unread, /** @type {Buffer} */ (chunk)]);
    for (let headerLength; (headerLength = unread.indexOf(HEADER_END)) >= 0; ) {
      const length = /^Content-Length: *(\d+)/im.exec(unread.toString('latin1', 0, headerLength));
      if (!length) throw new Error('A message has no Content-Length header.');
      const start = headerLength + HEADER_END.length;
      const end = start + Number(length[1]);
      if (unread.length < end) break;
      yield JSON.parse(unread.toString('utf8', start, end));
      unread = unread.subarray(end);
    }
  }
}

/**
 * @param {Methods} methods
 * @param {string} method
 * @param {unknown} params
 */
function answer(methods, method, params) {
  if (!Object.hasOwn(methods, method)) {
    return { error: { code: METHOD_NOT_FOUND, message: `Unknown method \`${method}\`.` } };
  }
  try {
    return { result: methods[method](params) };
  } catch (error) {
    return { error: { code: INTERNAL_ERROR, message: /** @type {Error} */ (error).message } };
  }
}

module.exports = { serve };
