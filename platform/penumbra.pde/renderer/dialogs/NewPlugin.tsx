import { useAnswer } from 'penumbra.widgets.internal';
import { Field } from 'penumbra.widgets.form';
import { type DialogProps, platform } from 'penumbra-rcp';
import { type ReactNode, useState } from 'react';
import { TextField } from '../form/fields';
import { DialogForm } from './DialogForm';

const getTemplates = (): ReturnType<typeof platform.getTemplates> => platform.getTemplates();

/** Gives the new bundle's location. */
export function NewPlugin({ close }: DialogProps<undefined, string>): ReactNode {
  const templates = useAnswer(getTemplates) ?? [];
  const [id, setId] = useState('');
  const [template, setTemplate] = useState('empty');
  return (
    <DialogForm ok="Create" close={close} finish={id.trim() ? () => platform.create(id.trim(), template) : undefined}>
      <TextField
        label="ID"
        required
        autofocus
        placeholder="com.acme.hello"
        hint={`Its folder goes into ${platform.folders[0]}`}
        value={id}
        onChange={setId}
      />
      <Field
        label="Template"
        control={() => (
          <div className="pde-templates" role="radiogroup" aria-label="Template">
            {templates.map(({ id: name, description }) => (
              <label key={name}>
                <input type="radio" name="template" checked={name === template} onChange={() => setTemplate(name)} />
                <strong>{name[0]!.toUpperCase() + name.slice(1).replaceAll('-', ' ')}</strong>{' '}
                <span className="pn-muted">{description}</span>
              </label>
            ))}
          </div>
        )}
      />
    </DialogForm>
  );
}
