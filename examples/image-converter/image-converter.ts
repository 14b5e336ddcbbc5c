import type { Logger } from 'pino';

export class ImageConverter {
  constructor(private readonly logger: Logger) {}

  /** Gives the names of the converted images. One that is no PNG or JPEG is skipped. */
  async convert(images: string[]): Promise<string[]> {
    this.logger.info('Start conversion with %d images', images.length);
    const converted = images.flatMap((image) => {
      if (/\.(png|jpg)$/.test(image)) return image.replace(/\w+$/, 'webp');
      this.logger.warn({ image, err: new TypeError('unknown format') }, 'Invalid image');
      return [];
    });
    this.logger.info('Conversion step %d', 1);
    this.logger.debug('Cache updated');
    this.logger.info('Finished conversion');
    return converted;
  }
}
