import { actions, type Finding, workbench } from 'penumbra-rcp';

/** A command passes no variables, so this handler asks for the file. */
export class ValidateChosen {
  async run(): Promise<Finding[] | undefined> {
    const file = await workbench.chooseFile('Validate a beans file', ['xml']);
    return file === undefined ? undefined : actions.run('example.beans.validator.validate', { file });
  }
}
