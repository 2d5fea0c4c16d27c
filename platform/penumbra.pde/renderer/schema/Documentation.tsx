import type { ReactNode } from 'react';
import { childrenOf, valueOf } from '../../common/text/xml';
import { insertChild, removeElement } from '../../common/text/xml-structure';
import { setAttribute } from '../../common/text/xml-values';
import { TextField } from '../form/fields';
import { ChangeButton, Section } from '../form/parts';
import { DocumentationField, MetaField, type SchemaProps } from './fields';

const SECTIONS = {
  since: 'Since',
  examples: 'Examples',
  apiinfo: 'API',
  implementation: 'Implementation',
  copyright: 'Copyright',
};

export function Documentation({ root, write }: SchemaProps): ReactNode {
  const own = { owner: root, write };
  const addInclude = (): void => {
    // Includes come before the declarations.
    const index = root.children.findIndex(({ name }) => name !== 'annotation' && name !== 'include');
    write(
      insertChild(root, { name: 'include', attributes: { schemaLocation: '' } }, index < 0 ? undefined : index).text,
    );
  };
  return (
    <div className="pde-columns">
      <div>
        <Section title="General Information">
          <MetaField {...own} label="Plug-in" name="plugin" />
          <MetaField {...own} label="Point ID" name="id" />
          <MetaField {...own} label="Point name" name="name" />
          <DocumentationField {...own} />
        </Section>
        <Section
          title="Included Schemas"
          about="Their elements can be used in this one. Give a path from this file, or schema://bundle/path."
        >
          {childrenOf(root, 'include').map((include, index) => (
            <TextField
              key={index}
              label={`Schema ${index + 1}`}
              value={valueOf(include, 'schemaLocation')}
              onChange={(text) => write(setAttribute(include, 'schemaLocation', text))}
            >
              <ChangeButton quiet label="Remove" icon="trash" onClick={() => write(removeElement(include))} />
            </TextField>
          ))}
          <ChangeButton label="Include" icon="plus" onClick={addInclude} />
        </Section>
      </div>
      <Section title="Further Documentation">
        {Object.entries(SECTIONS).map(([section, label]) => (
          <DocumentationField key={section} {...own} label={label} section={section} />
        ))}
      </Section>
    </div>
  );
}
