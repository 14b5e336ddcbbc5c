// Stryker tries many mutants in one process, and one may leave a sandbox open or a logger patched.
// Tests would then fail for every later mutant, and each would count as detected. So a test that
// fails is run again with no mutant. If it still fails, the process ends, and Stryker tries that
// mutant again in a new one.
let runs = 0;

exports.mochaHooks = {
  beforeAll() {
    runs++;
  },
  beforeEach() {
    // Stryker turns Mocha's limit off, and would wait far longer for a test that hangs.
    if (globalThis.__stryker__.activeMutant) this.currentTest.timeout(3000);
  },
  async afterEach() {
    const { currentTest: test } = this;
    if (test.state !== 'failed' || runs === 1) return;
    const stryker = globalThis.__stryker__;
    const { activeMutant } = stryker;
    stryker.activeMutant = undefined;
    try {
      await test.fn.call(test.ctx);
    } catch {
      process.exit(1);
    }
    stryker.activeMutant = activeMutant;
  },
};
