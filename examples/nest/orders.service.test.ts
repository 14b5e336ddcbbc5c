import { Logger } from '@nestjs/common';
import { expectLogs, expectNoLogs, spyLogger } from 'expect-logs';
import { OrdersService } from './orders.service';

describe('a NestJS service with a private logger', () => {
  // The class covers every `new Logger(context)`.
  beforeEach(() => void spyLogger(Logger, { passthrough: false }));

  it('logs an order', () => {
    new OrdersService().place('tea', 2);

    expectLogs(Logger).info.from('OrdersService').exactly(['Ordered 2 × tea']);
    expectNoLogs('warn');
  });

  it('warns of an empty order', () => {
    new OrdersService().place('tea', 0);

    expectLogs(Logger)
      .warn.once()
      .with(/empty order/);
  });
});
