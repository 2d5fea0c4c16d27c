import { messages, platform, registry, type SourceLocation, workbench } from 'penumbra-rcp';
import { isKey } from 'penumbra-rcp/react';
import type { KeyboardEvent, ReactNode } from 'react';
import { attempt, messageOf } from './attempt';
import { isAbsolute } from './places';
import { baseName } from './text';

/** Opens a file with the cursor on a place. A relative path is looked for in `bundle` first. */
export function openSource(place: SourceLocation, bundle?: string): void {
  attempt(messages.get('failed.open', { name: baseName(place.file) }), open(place, bundle));
}

async function open({ file, line, column }: SourceLocation, bundle: string | undefined): Promise<void> {
  const bundles = await platform.read();
  const own = isAbsolute(file) ? undefined : bundles.find(({ id }) => id === bundle);
  const ending = `/${file.replaceAll('\\', '/').replace(/^\.\//, '')}`;
  const files = own ? await platform.getFiles(own.location) : [];
  const path = files.find((each) => each.file.replaceAll('\\', '/').endsWith(ending))?.file ?? file;
  if (bundles.some(({ location }) => location === path)) return workbench.reveal(path);
  try {
    await workbench.openEditor(path, { line: Math.max(1, line), column: Math.max(1, column) });
  } catch (error) {
    if (hasEditorForAnyFile()) workbench.notify(messageOf(error), { severity: 'error' });
    else await workbench.reveal(path);
  }
}

function hasEditorForAnyFile(): boolean {
  const editors = registry.getConfigurationElementsFor('penumbra.workbench.editors');
  return editors.some(({ attributes }) => attributes.extensions?.split(',').some((each) => each.trim() === '*'));
}

export interface SourceLinkProps {
  readonly place: SourceLocation;
  readonly bundle?: string;
  readonly children: ReactNode;
}

/** Text that names a place in a file. A double click opens the place, so a single click can still select the text. */
export function SourceLink({ place, bundle, children }: SourceLinkProps): ReactNode {
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!isKey(event, 'Enter')) return;
    event.preventDefault();
    openSource(place, bundle);
  };
  return (
    <span
      role="link"
      tabIndex={0}
      className="pw-source"
      title={messages.get('openPlace', { place: `${place.file}:${place.line}` })}
      onDoubleClick={() => openSource(place, bundle)}
      onKeyDown={onKeyDown}
    >
      {children}
    </span>
  );
}
