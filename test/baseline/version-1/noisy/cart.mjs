/* global logs */
import pino from 'pino';

console.warn('cart.js is deprecated');

describe('cart', () => {
  before(() => console.warn('the cart has no currency'));

  it('adds', () => {
    console.warn(`took ${Math.random()} ms`);
    console.warn('select * from café');
  });

  it('saves', () => {
    const logger = logs.spyLogger(pino({ name: 'db' }, { write() {} }), { callSite: true });
    logger.error(new TypeError(`cannot open ${process.cwd()}/cart.db`));
  });
});
