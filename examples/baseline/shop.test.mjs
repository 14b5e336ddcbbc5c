import assert from 'node:assert';
import { checkOut, priceOf } from './shop.mjs';

// These tests know nothing of the library. Their warnings are listed in log-baseline.
describe('the shop', () => {
  it('reads an old price', () => assert.equal(priceOf({ cost: 5 }), 5));
  it('adds a small order up', () => assert.equal(checkOut([{ price: 5 }, { price: 7 }]), 12));
  it('adds a large order up', () => assert.equal(checkOut([{ cost: 90 }, { price: 60 }]), 150));
});
