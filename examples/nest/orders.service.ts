import { Injectable, Logger } from '@nestjs/common';

@Injectable()
export class OrdersService {
  private readonly logger = new Logger(OrdersService.name);

  place(item: string, quantity: number): boolean {
    if (quantity > 0) this.logger.log(`Ordered ${quantity} × ${item}`);
    else this.logger.warn(`Refused an empty order of ${item}`);
    return quantity > 0;
  }
}
