import { expect } from '../support/checks';
import { passesInMocha } from '../support/in-process';

describe('the end of a run', () => {
  /** Whether the run waited for the callback that its only test gave to `schedule`. */
  async function waitsFor(schedule, options = { failOn: 'warn' }) {
    let hasFired = false;
    let timer, firedInTime;
    await passesInMocha(({ configureLogs, spyLogger }) => {
      spyLogger();
      configureLogs(options);
      it('leaves it', () => void (timer = schedule(() => (hasFired = true))));
      return () => (firedInTime = hasFired);
    });
    clearTimeout(timer);
    return firedInTime;
  }
  const soon = (fire) => setTimeout(fire, 60);

  it("waits for a timer under failOn, and with late: 'blame'", async () => {
    expect([await waitsFor(soon), await waitsFor(soon, { late: 'blame' })]).to.eql([true, true]);
  });

  it('waits for a timer of a whole second', async () => {
    expect(await waitsFor((fire) => setTimeout(fire, 1000))).to.equal(true);
  });

  it('waits for a timer that such a timer sets', async () => {
    expect(await waitsFor((fire) => setTimeout(() => soon(fire), 20))).to.equal(true);
  });

  it('does not wait for timers that go on for ever', async () => {
    let timer;
    const again = () => void (timer = setTimeout(again, 200));
    const hasFired = await waitsFor(again);
    clearTimeout(timer);
    expect(hasFired).to.equal(false);
  });

  it('does not wait for a timer of a hook that runs after the tests', async () => {
    let timer;
    let hasFired = false;
    await passesInMocha(({ configureLogs, spyLogger }) => {
      spyLogger();
      configureLogs({ failOn: 'warn' });
      it('passes', () => {});
      after(() => void (timer = setTimeout(() => (hasFired = true), 900)));
    });
    clearTimeout(timer);
    expect(hasFired).to.equal(false);
  });

  it('does not wait when nothing could fail', async () => {
    expect(await waitsFor((fire) => setTimeout(fire, 900), {})).to.equal(false);
  });

  for (const [kind, schedule] of Object.entries({
    'an interval': (fire) => setInterval(fire, 900),
    'a timer that does not hold the process': (fire) => setTimeout(fire, 900).unref(),
  })) {
    it(`does not wait for ${kind}`, async () => expect(await waitsFor(schedule)).to.equal(false));
  }

  it('does not wait for a timer that is far off, or was cleared', async () => {
    const witness = (fire) => {
      setTimeout(fire, 900).unref();
      clearTimeout(setTimeout(() => {}, 950));
      return setTimeout(() => {}, 5000);
    };
    expect(await waitsFor(witness)).to.equal(false);
  });
});
