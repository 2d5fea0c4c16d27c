import type { ReactElement } from 'react';
import type { Dialog } from '../../model/dialogs';
import { useDialogs, useOwnWindow } from '../provided';
import { useCell } from '../useCell';
import { About, type AboutProps } from './About';
import { Ask } from './Ask';
import { ContextMenu } from './ContextMenu';
import { Custom } from './Custom';
import { Install } from './Install';
import { ChangeKey, Keys } from './Keys';
import { DialogProvider } from './Modal';
import { Palette } from './Palette';
import { Pick } from './Pick';
import { Prompt } from './Prompt';

export function OpenDialog({ about }: { about: AboutProps }): ReactElement[] {
  const { id } = useOwnWindow();
  const dialogs = useCell(useDialogs().all).filter(({ window }) => window === id);
  return dialogs.map((dialog) => (
    <DialogProvider key={dialog.id} value={dialog}>
      {contentOf(dialog, about)}
    </DialogProvider>
  ));
}

function contentOf(dialog: Dialog, about: AboutProps): ReactElement {
  switch (dialog.kind) {
    case 'palette':
      return <Palette category={dialog.category} />;
    case 'install':
      return <Install candidates={dialog.candidates} obstacles={dialog.obstacles} />;
    case 'about':
      return <About {...about} />;
    case 'menu':
      return <ContextMenu {...dialog} />;
    case 'keys':
      return <Keys />;
    case 'key':
      return <ChangeKey {...dialog} />;
    case 'text':
      return <Prompt {...dialog} />;
    case 'pick':
      return <Pick {...dialog} />;
    case 'component':
      return <Custom {...dialog} />;
    case 'question':
      return <Ask {...dialog} />;
  }
}
