// Some tests load a part of the library, or a new copy of it. Stryker would count that as theirs, and
// try the mutants of module-level code on those tests alone, which cannot detect them.
const { prototype } = require('node:module');
const vm = require('node:vm');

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

// The later parts are compiled as functions, which the library then calls.
const { runInThisContext } = vm;
vm.runInThisContext = (code, options) => {
  const result = runInThisContext(code, options);
  return options?.filename && typeof result === 'function' ? outsideAnyTest(result) : result;
};
