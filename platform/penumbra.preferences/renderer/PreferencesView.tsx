import { compareText, Filter, filterByWords, Selected, View } from 'penumbra.widgets';
import { preferences } from 'penumbra-rcp';
import { useCommand, useConfigurationElements } from 'penumbra-rcp/react';
import { type ReactNode, useState } from 'react';
import { FieldRow } from './FieldRow';
import { fieldsOf } from './form';
import './preferences.css';

export function PreferencesView(): ReactNode {
  const declarations = useConfigurationElements('penumbra.workbench.preferences');
  const [query, setQuery] = useState('');
  const fields = filterByWords(fieldsOf(declarations), query, ({ id, label, category, description }) => [
    id,
    label,
    category,
    description,
  ]);
  const categories = [...new Set(fields.map(({ category }) => category))].sort((a, b) =>
    compareText(a.toLowerCase(), b.toLowerCase()),
  );
  const [visited, setVisited] = useState<string>();
  const current = fields.find(({ id }) => id === visited);
  useCommand('penumbra.preferences.reset', () => current && preferences.set(current.id, undefined));

  return (
    <View>
      <Selected kind="preference" item={current && { id: current.id, label: current.label }} asText={({ id }) => id} />
      <div className="pn-toolbar">
        <Filter label="Filter preferences" value={query} onChange={setQuery} />
      </div>
      {fields.length === 0 ? (
        <p className="pn-empty">No preference matches the filter.</p>
      ) : (
        <div
          className="pn-scroll preferences-form"
          tabIndex={-1}
          data-autofocus
          onPointerDownCapture={() => setVisited(undefined)}
        >
          {categories.map((category) => (
            <section key={category} role="group" aria-label={category}>
              <h2>{category}</h2>
              {fields
                .filter((field) => field.category === category)
                .map((field) => (
                  <FieldRow key={field.id} field={field} onVisit={() => setVisited(field.id)} />
                ))}
            </section>
          ))}
        </div>
      )}
    </View>
  );
}
