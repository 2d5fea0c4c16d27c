import { Service } from './Service';

/** The sample's bean class. It has a setter for `currency`, and inherits one for `name`. */
export class Shop extends Service {
  private currency = 'EUR';

  setCurrency(currency: string): void {
    this.currency = currency;
  }

  get label(): string {
    return `${this.title} (${this.currency})`;
  }
}
