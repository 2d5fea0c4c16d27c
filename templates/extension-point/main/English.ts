import type { Greeter } from '../common/api';

export class English implements Greeter {
  greet(name: string): string {
    return `Hello, ${name}!`;
  }
}
