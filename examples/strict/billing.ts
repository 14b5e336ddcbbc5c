import winston from 'winston';

export const logger = winston.createLogger({ transports: [new winston.transports.Console()] });

export function charge(cents: number): boolean {
  logger.warn('the v1 gateway is deprecated');
  if (cents > 0) logger.info('charged', { cents });
  else logger.error('nothing to charge', { cents });
  return cents > 0;
}
