import { EDITION } from '../common/edition';

export class Listener {
  report(): string {
    return EDITION;
  }
}
