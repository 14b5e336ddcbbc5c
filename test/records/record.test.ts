import { logsOf } from 'expect-logs';
import sinon from 'sinon';
import { expect, passes } from '../support/checks';

const boom = new Error('boom');

describe('a record', () => {
  const recordOf = (...args) =>
    passes((logger) => logger.info(...args) ?? logsOf(logger).records[0]);

  for (const [args, message, fields, error] of [
    [['hi', { a: 1 }], 'hi', { a: 1 }],
    [[{ a: 1 }, 'hi'], 'hi', { a: 1 }],
    [['hi', boom], 'hi', {}, boom],
    [[boom], 'boom', {}, boom],
    [['hi', { err: boom }], 'hi', { err: boom }, boom],
    [['%s is %d%%', 'load', 5, { a: 1 }], 'load is 5%', { a: 1 }],
    [['%j', { a: 1 }], '{"a":1}', {}],
    [['a', 1, true, null, 'b'], 'a 1 true null b', {}],
    [[], '', {}],
  ]) {
    it(`reads ${JSON.stringify(args)} as '${message}'`, () => {
      const record = recordOf(...args);
      expect(record).to.deep.include({
        level: 'info',
        name: '',
        message,
        fields,
        args,
        phase: 'call',
      });
      expect(record.error).to.equal(error);
      expect(record.time).to.be.closeTo(Date.now(), 60_000);
    });
  }

  it('copies plain data at call time, and keeps instances', () =>
    passes((logger) => {
      const data = { list: [{ id: 1 }], url: new URL('file:///a') };
      const bindings = { user: { id: 1 } };
      logger.child(bindings).info('hi', data);
      data.list[0].id = bindings.user.id = 2;
      const [{ args, fields }] = logsOf(logger);
      expect([args[1].list, fields.list, [fields.user]]).to.eql(Array(3).fill([{ id: 1 }]));
      expect(fields.url).to.equal(data.url);
    }));

  it('runs no getter, and keeps a __proto__ key as data', () => {
    const get = sinon.stub();
    const data = Object.defineProperty(JSON.parse('{"__proto__":{"a":1}}'), 'lazy', {
      get,
      enumerable: true,
    });
    expect(Object.keys(recordOf('hi', data, { b: 1 }).fields)).to.eql(['__proto__', 'lazy', 'b']);
    expect(get).not.to.have.been.called;
  });

  it('keeps references past 20 levels and 10,000 values', () => {
    const chain = [{}];
    for (let i = 0; i < 25; i++) chain.unshift({ next: chain[0] });
    const at = (depth, node) => (depth ? at(depth - 1, node.next) : node);
    const [copy] = recordOf(chain[0]).args;
    expect(at(19, copy)).not.to.equal(chain[19]);
    expect(at(20, copy)).to.equal(chain[20]);
    const wide = Array(10_001).fill(0);
    expect(recordOf({ wide }).fields.wide).to.equal(wide);
  });
});
