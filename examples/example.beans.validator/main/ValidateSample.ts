import { dirname, join } from 'node:path';
import { bundle, type ConfigurationElement, type ExecutableExtension, type Finding } from 'penumbra-rcp';
import { validateAndFollow } from './follow';

const SAMPLE = 'sample/beans.xml';

/** Reads the sample through `bundle`, which also works when the bundle is an archive. */
export class ValidateSample implements ExecutableExtension {
  private file = SAMPLE;

  setInitializationData({ location }: ConfigurationElement): void {
    this.file = join(dirname(location.file), SAMPLE);
  }

  run(): Promise<Finding[]> {
    return validateAndFollow(this.file, () => bundle.readText(SAMPLE));
  }
}
