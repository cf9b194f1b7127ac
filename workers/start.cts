// The pool loads a worker's first module with `require`. If that is an ES module, and the worker is
// ended meanwhile, Node aborts the whole process. So this one is not, and imports the real entry.
module.exports = import('./entry.js').then((entry) => entry.default);
