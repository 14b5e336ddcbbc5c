// Some tests compile a new copy of the library. Stryker would count its loading as theirs, and try
// the mutants of module-level code on those tests alone, and never on the ones that can detect them.
const vm = require('node:vm');

const { compileFunction } = vm;

vm.compileFunction = (...compileArgs) => {
  const evaluate = compileFunction(...compileArgs);
  return (...args) => {
    const stryker = globalThis.__stryker__;
    const { currentTestId } = stryker;
    stryker.currentTestId = undefined;
    try {
      return evaluate(...args);
    } finally {
      stryker.currentTestId = currentTestId;
    }
  };
};
