// Some tests load a part of the library, or a new copy of it. Stryker would count that as theirs, and
// try the mutants of module-level code on those tests alone, which cannot detect them.
const { prototype } = require('node:module');

const { _compile: evaluate } = prototype;

prototype._compile = function (...args) {
  const stryker = (globalThis.__stryker__ ??= {});
  const { currentTestId } = stryker;
  stryker.currentTestId = undefined;
  try {
    return evaluate.apply(this, args);
  } finally {
    stryker.currentTestId = currentTestId;
  }
};
