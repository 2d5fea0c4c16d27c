import { messages } from 'penumbra-rcp';
import { useSelection } from 'penumbra-rcp/react';
import type { ReactNode } from 'react';

/** Shows whatever is selected, in any bundle's view or editor. */
export function Properties(): ReactNode {
  const item = useSelection()?.items[0];
  return (
    <div className="pn-fill">
      {item === undefined ? (
        <p className="pn-empty">{messages.get('nothingSelected')}</p>
      ) : (
        <div className="pn-scroll" role="group" aria-label={messages.get('properties')} tabIndex={0} data-autofocus>
          <table style={{ tableLayout: 'fixed' }}>
            <tbody>
              {propertiesOf('value', item).map(([name, text], index) => (
                <tr key={index}>
                  <th scope="row" className="pn-truncate" style={{ width: '35%' }}>
                    {name}
                  </th>
                  <td className="pn-truncate" title={text}>
                    {text}
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </div>
  );
}

/** The properties that this application knows have a translated label. Any other is shown by its name. */
function propertiesOf(name: string, value: unknown): (readonly [label: string, text: string])[] {
  const label = messages.get('property', { name });
  if (value instanceof Date || typeof value === 'number') return [[label, value.toLocaleString(messages.locale)]];
  if (Array.isArray(value)) return [[label, messages.get('inAll', { count: value.length })]];
  if (typeof value !== 'object' || value === null) return [[label, String(value ?? '')]];
  // What lies inside `values` is the user's own data, with the names that the user gave it.
  if (name === 'values') return Object.entries(value).map(([own, text]) => [own, String(text ?? '')]);
  return Object.entries(value).flatMap(([inner, part]) => (inner === 'kind' ? [] : propertiesOf(inner, part)));
}
