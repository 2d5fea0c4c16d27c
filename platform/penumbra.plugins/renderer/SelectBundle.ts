import type { Variables } from 'penumbra-rcp';
import { bundleChoice } from './choice';

/** Selects the bundle that the variable `location` names, without bringing the view to the front. */
export class SelectBundle {
  run({ location }: Variables): void {
    bundleChoice.filter('');
    bundleChoice.select(String(location));
  }
}
