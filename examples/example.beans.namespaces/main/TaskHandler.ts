import type { Complaint, NamespaceHandler, XmlElement } from 'example.beans.validator';

/** Accepts `<task:run class="..." every="10m"/>`. */
export class TaskHandler implements NamespaceHandler {
  validate({ name, tag, attributes, children, at }: XmlElement): Complaint[] {
    if (name !== 'run') return [{ message: `<${tag}> is unknown. The only element is "run".`, at }];

    const complaints = children.map((child) => ({ message: `<${tag}> cannot contain <${child.tag}>.`, at: child.at }));
    for (const required of ['class', 'every']) {
      if (!attributes[required]) complaints.push({ message: `<${tag}> needs the attribute "${required}".`, at });
    }
    const { every } = attributes;
    if (every && !/^[1-9]\d*[smh]$/.test(every.value)) {
      complaints.push({ message: `"${every.value}" is not an interval such as 30s, 10m or 1h.`, at: every.at });
    }
    return complaints;
  }
}
