import { baseName } from 'penumbra.widgets.internal';
import { useDocument } from 'penumbra-rcp/react';
import type { ReactNode } from 'react';
import { writeSchema } from '../common/schema';
import type { Parsed } from '../common/text/splice';
import { type Element, readXml } from '../common/text/xml';
import { Pages, useTurning } from './form/Pages';
import { Readable } from './form/parts';
import { useProject } from './project';
import { Definition } from './schema/Definition';
import { Documentation } from './schema/Documentation';
import type { SchemaProps } from './schema/fields';

function readSchema(text: string): Parsed<Element> {
  const parsed = readXml(text.trim() ? text : writeSchema('', '', ''));
  if (!parsed.model || parsed.model.name === 'schema') return parsed;
  return { fault: { message: `Its root is <${parsed.model.name}>, where a schema has <schema>`, line: 1 } };
}

export function SchemaEditor(): ReactNode {
  const document = useDocument();
  const project = useProject(document.path);
  const turning = useTurning('Definition', 'Source');
  const formOf = (Form: (props: SchemaProps) => ReactNode): ReactNode => (
    <Readable
      document={document}
      read={readSchema}
      onShowSource={(line) => turning.turnTo('Source', { line, column: 1 })}
    >
      {(root, write) => project && <Form project={project} document={document} root={root} write={write} />}
    </Readable>
  );
  return (
    <Pages
      icon="socket"
      subject={[project?.bundle?.id, baseName(document.path)].filter(Boolean).join(' › ')}
      readOnly={document.readOnly}
      turning={turning}
      pages={[
        { name: 'Overview', form: formOf(Documentation) },
        { name: 'Definition', form: formOf(Definition) },
        { name: 'Source', source: document },
      ]}
    />
  );
}
