import type { ConfigurationElement, ExecutableExtension, Variables } from 'penumbra-rcp';

/** A class that is contributed to `penumbra.actions.handlers`. */
export interface ActionHandler<Result = unknown> {
  /** The id under which it is contributed. Callers find it by the one in plugin.xml. */
  readonly id?: string;
  run(variables: Variables): Result | Promise<Result>;
}

/** An optional base class, which knows its id and checks its variables. */
export abstract class AbstractActionHandler<Result = unknown> implements ActionHandler<Result>, ExecutableExtension {
  id = '';

  setInitializationData(element: ConfigurationElement): void {
    this.id = element.getAttribute('id') ?? '';
  }

  abstract run(variables: Variables): Result | Promise<Result>;

  /** The variable `name`, which the caller must have given as text. */
  protected requireText(variables: Variables, name: string): string {
    const value = variables[name];
    if (typeof value === 'string') return value;
    throw new TypeError(`The action ${this.id} needs the variable "${name}", as text`);
  }
}
