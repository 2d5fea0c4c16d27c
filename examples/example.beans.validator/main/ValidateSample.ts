import { bundle, type Finding } from 'penumbra-rcp';
import { validateAndFollow } from './follow';

const SAMPLE = 'sample/beans.xml';

/** Reaches the sample through `bundle`, which also works when the bundle is an archive. */
export class ValidateSample {
  async run(): Promise<Finding[]> {
    return validateAndFollow(await bundle.getPath(SAMPLE), () => bundle.readText(SAMPLE));
  }
}
