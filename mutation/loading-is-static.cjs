// Some tests load a new copy of the library. Stryker would count that as theirs, and
// try the mutants of module-level code on those tests alone, which cannot detect them.
const { prototype } = require('node:module');

const outsideAnyTest = (evaluate) =>
  function (...args) {
    const stryker = (globalThis.__stryker__ ??= {});
    const { currentTestId } = stryker;
    stryker.currentTestId = undefined;
    try {
      return evaluate.apply(this, args);
    } finally {
      stryker.currentTestId = currentTestId;
    }
  };

prototype._compile = outsideAnyTest(prototype._compile);
