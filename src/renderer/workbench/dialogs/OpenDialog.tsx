import type { ReactElement } from 'react';
import { useCell } from '../cell';
import { useWorkbench } from '../workbench';
import { About } from './About';
import { Ask } from './Ask';
import { ContextMenu } from './ContextMenu';
import { Custom } from './Custom';
import type { Dialog } from './dialogs';
import { Install } from './Install';
import { ChangeKey, Keys } from './Keys';
import { DialogProvider } from './Modal';
import { Palette } from './Palette';
import { Pick } from './Pick';
import { Prompt } from './Prompt';

export function OpenDialog(): ReactElement[] {
  return useCell(useWorkbench().dialogs.all).map((dialog) => (
    <DialogProvider key={dialog.id} value={dialog}>
      {contentOf(dialog)}
    </DialogProvider>
  ));
}

function contentOf(dialog: Dialog): ReactElement {
  switch (dialog.kind) {
    case 'palette':
      return <Palette category={dialog.category} />;
    case 'install':
      return <Install offers={dialog.offers} />;
    case 'about':
      return <About />;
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
