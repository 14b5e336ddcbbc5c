import { expectLogs, logStream } from 'expect-logs';
import { expect, passes } from '../support/checks';

describe('inAnyOrder with a hundred steps', () => {
  const IDS = Array.from({ length: 100 }, (_, index) => 100 + index);

  /** How often a step was tried on a record. The match that counts is the first of each step. */
  function triesOf(log, stepFor) {
    let tries = 0;
    const name = { asymmetricMatch: () => ++tries > 0 };
    passes((logger) => {
      const stream = logStream();
      for (const id of IDS) log(logger, id, stream);
      expectLogs().inAnyOrder(IDS.toReversed().map((id) => ({ name, ...stepFor(id) })));
    });
    return tries;
  }
  const logFields = (fieldsFor) => [
    (logger, id) => logger.info('same', fieldsFor(id)),
    (id) => ({ message: 'same', fields: fieldsFor(id) }),
  ];
  const writeLine = (_, id, stream) => stream.write(`INFO order ${id}\n`);

  for (const [by, [log, stepFor]] of Object.entries({
    'its message': [(logger, id) => logger.info(`m${id}`), (id) => ({ message: `m${id}` })],
    'its message in colour': [
      (logger, id) => logger.info(`\x1b[31mm${id}\x1b[39m`),
      (id) => ({ message: `m${id}` }),
    ],
    'a number': logFields((id) => ({ id })),
    'a text': logFields((id) => ({ id: `#${id}`, kind: 'same' })),
    'a deep field': logFields((id) => ({ a: { b: [{ id }] } })),
    'an argument': [(logger, id) => logger.info('same', id), (id) => ({ args: ['same', id] })],
    'the end of its line': [writeLine, (id) => ({ message: `er ${id}` })],
  })) {
    it(`tries each on its own record alone, found by ${by}`, () =>
      expect(triesOf(log, stepFor)).to.equal(100));
  }

  it('tries each on half of the records, if a boolean is all that tells them apart', () =>
    expect(triesOf(...logFields((id) => ({ isOdd: id % 2 === 1 })))).to.equal(5000));

  it('finds parts of lines that have many lengths', () => {
    const textOf = (id) => `<${'x'.repeat(id)}>`;
    const write = (_, id, stream) => stream.write(`INFO a ${textOf(id)} b\n`);
    expect(triesOf(write, (id) => ({ message: textOf(id) }))).to.equal(100);
  });

  it('does not take a level or a name for a field', () => {
    const stepFor = (id) => ({ level: 'warning', message: new RegExp(`${id}`) });
    expect(triesOf((logger, id) => logger.warn(`m${id}`), stepFor)).to.equal(10_000);
  });
});
