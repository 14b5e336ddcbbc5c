// Does one piece of work with one tool, and prints the milliseconds that it took, loading included.
import { logMany, runTest, TOOLS } from './tools.mjs';

const WORK = {
  nothing() {},
  tests(start) {
    for (let count = 0; count < 500; count++) runTest(start);
  },
  calls(start) {
    const { close } = start();
    logMany(50_000);
    close();
  },
};

const [work, tool] = process.argv.slice(2);
const began = performance.now();
WORK[work](await TOOLS[tool]());
const took = performance.now() - began;
console.log(took);
