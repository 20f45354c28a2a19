// Stands in for a module that only `require` can load. The instance then requires it.

const mark = true;

export { mark as 'keli:require' };
