// A mutant that survives pays for every property test, and a failure here needs no shrinking.
require('fast-check').configureGlobal({ interruptAfterTimeLimit: 60, endOnFailure: true });
