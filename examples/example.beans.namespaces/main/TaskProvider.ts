import type { Bean, ElementProvider, XmlElement } from 'example.beans.validator';

/** A task is a bean of its `class`. Each further attribute without a prefix sets a property. */
export class TaskProvider implements ElementProvider {
  getBeans({ attributes }: XmlElement): Bean[] {
    const properties = Object.entries(attributes)
      .filter(([name]) => !['id', 'class', 'every'].includes(name) && !name.startsWith('{'))
      .map(([name, { at }]) => ({ value: name, at }));
    return attributes.class ? [{ className: attributes.class, properties }] : [];
  }
}
