import { useSelection } from 'penumbra-rcp/react';
import type { ReactNode } from 'react';

/** Shows whatever is selected, in any bundle's view or editor. */
export function Properties(): ReactNode {
  const item = useSelection()?.items[0];
  return (
    <div className="pn-fill">
      {item === undefined ? (
        <p className="pn-empty">Nothing is selected.</p>
      ) : (
        <div className="pn-scroll" role="group" aria-label="Properties" tabIndex={0} data-autofocus>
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

function propertiesOf(name: string, value: unknown): (readonly [name: string, text: string])[] {
  if (value instanceof Date) return [[name, value.toLocaleString()]];
  if (Array.isArray(value)) return [[name, `${value.length} in all`]];
  if (typeof value !== 'object' || value === null) return [[name, String(value ?? '')]];
  return Object.entries(value).flatMap(([inner, part]) => propertiesOf(inner, part));
}
