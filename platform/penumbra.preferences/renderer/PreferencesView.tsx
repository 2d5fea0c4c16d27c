import { Filter, filterByWords, View } from 'penumbra.widgets';
import { Selected } from 'penumbra.widgets.internal';
import { messages, platform, preferences } from 'penumbra-rcp';
import { useCommand, useConfigurationElements, useLive, usePreference } from 'penumbra-rcp/react';
import { type ReactNode, useState } from 'react';
import { FieldRow } from './FieldRow';
import { fieldsOf } from './form';
import { Page } from './Page';
import './preferences.css';

export function PreferencesView(): ReactNode {
  const declarations = useConfigurationElements('penumbra.workbench.preferences');
  const [query, setQuery] = useState('');
  const forAuthors = usePreference('penumbra.workbench.developerTools') === true;
  const bundles = useLive(platform);
  const nameOf = (bundle: string): string => {
    const name = bundles?.find(({ id }) => id === bundle)?.name ?? bundle;
    return forAuthors ? bundle : name === bundle ? messages.get('other') : name;
  };
  const declared = fieldsOf(
    declarations.filter(({ name }) => name === 'preference'),
    nameOf,
  );
  const pages = filterByWords(
    declarations.filter((element) => element.name === 'page'),
    query,
    ({ attributes: { label, keywords = '' } }) => [label, keywords],
  );
  const fields = filterByWords(declared, query, ({ id, label, category, description }) => [
    forAuthors ? id : '',
    label,
    category,
    description,
  ]);
  const headings = [...fields.map(({ category }) => category), ...pages.map(({ attributes }) => attributes.label)];
  const categories = [...new Set(headings)].sort(new Intl.Collator(messages.locale).compare);
  const [visited, setVisited] = useState<string>();
  const current = fields.find(({ id }) => id === visited);
  useCommand('penumbra.preferences.reset', () => current && preferences.set(current.id, undefined));

  return (
    <View>
      <Selected kind="preference" item={current && { id: current.id, label: current.label }} asText={({ id }) => id} />
      <div className="pn-toolbar">
        <Filter label={messages.get('filter')} value={query} onChange={setQuery} />
      </div>
      {categories.length === 0 ? (
        <p className="pn-empty">{messages.get('noMatch')}</p>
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
                  <FieldRow key={field.id} field={field} showsId={forAuthors} onVisit={() => setVisited(field.id)} />
                ))}
              {pages
                .filter(({ attributes }) => attributes.label === category)
                .map((page) => (
                  <Page key={`${page.attributes.id} ${page.getUrl('')}`} page={page} />
                ))}
            </section>
          ))}
        </div>
      )}
    </View>
  );
}
