import { resolve } from 'node:path';
import { AbstractActionHandler } from 'penumbra.actions';
import type { Finding, Variables } from 'penumbra-rcp';
import { validateAndFollow } from './follow';
import { readXmlFile } from './xml/file';

/** Validates the file that the variable `file` names, and returns the findings. */
export class Validate extends AbstractActionHandler<Finding[]> {
  run(variables: Variables): Promise<Finding[]> {
    const file = resolve(this.requireText(variables, 'file'));
    return validateAndFollow(file, () => readXmlFile(file));
  }
}
