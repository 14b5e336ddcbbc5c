// The same tests for `import` and `require`, each with its own copies of the packages.
module.exports = ({ expectLogs, expectNoLogs, spyLogger }, logsChai, chai, sinon, pino) => {
  chai.use(logsChai);

  it('logs each step', async () => {
    const logger = spyLogger(pino({ level: 'silent' }));
    expectLogs(logger)
      .info.times(3)
      .inOrder([
        'Start conversion with 3 images',
        /^Conversion step \d+$/,
        (message) => message.startsWith('Finished'),
      ]);
    expectNoLogs('warn');

    logger.info('Start conversion with %d images', 3);
    await logger.info('Conversion step 1');
    logger.info('Finished conversion');
  });

  it('fails on a warning', () => {
    expectNoLogs('warn');
    spyLogger().warn('slow');
  });

  it("works with Chai and with the test's own Sinon", () => {
    const logger = spyLogger();
    const later = sinon.stub();
    chai.expect(() => logger.info('saved 3')).to.log(sinon.match('saved'));
    later();
    logger.info('again');

    chai.expect(logger).to.have.logged('saved 3');
    chai.expect(logger).not.to.have.logged('lost');
    sinon.assert.calledWith(logger.info, sinon.match(/\d/));
    chai.expect(logger.info.firstCall.calledBefore(later.firstCall)).to.equal(true);
    chai.expect(logger.info.secondCall.calledBefore(later.firstCall)).to.equal(false);
    chai.expect(() => sinon.assert.calledWith(logger.info, 'lost')).to.throw(/saved 3/);
    logger.info.throws(new Error('disk full'));
    chai.expect(() => logger.info('last')).to.throw('disk full');
    expectLogs(logger).exactly([/saved/, 'again', 'last']);
  });
};
