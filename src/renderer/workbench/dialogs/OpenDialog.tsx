import type { ReactElement } from 'react';
import { useCell } from '../cell';
import { useWorkbench } from '../workbench';
import { About } from './About';
import { Ask } from './Ask';
import type { Dialog } from './dialogs';
import { Install } from './Install';
import { DialogProvider } from './Modal';
import { Palette } from './Palette';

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
    case 'question':
      return <Ask {...dialog} />;
  }
}
