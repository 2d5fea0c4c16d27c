/** What is needed of a configuration element to write it out. */
export interface Writable {
  readonly name: string;
  readonly attributes: Readonly<Partial<Record<string, string>>>;
  readonly value: string | undefined;
  getChildren(): readonly Writable[];
}

/** An element as its consumers see it: translated, and with the schema's defaults. */
export function toXml(element: Writable, indent = ''): string {
  const { name, attributes, value } = element;
  const start = [name, ...Object.entries(attributes).map(([key, text = '']) => `${key}="${escape(text)}"`)].join(' ');
  const children = element.getChildren().map((child) => `\n${toXml(child, `${indent}  `)}`);
  if (!value && children.length === 0) return `${indent}<${start}/>`;
  return `${indent}<${start}>${escape(value ?? '')}${children.join('')}${children.length > 0 ? `\n${indent}` : ''}</${name}>`;
}

function escape(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');
}
