import type { ReactElement } from 'react';
import { useCell } from '../cell';
import { useWorkbench } from '../workbench';
import { About } from './About';
import { Install } from './Install';
import { Palette } from './Palette';

export function OpenDialog(): ReactElement | undefined {
  const dialog = useCell(useWorkbench().dialog);
  switch (dialog?.kind) {
    case 'palette':
      return <Palette key={dialog.category} category={dialog.category} />;
    case 'install':
      return <Install offers={dialog.offers} />;
    case 'about':
      return <About />;
    default:
      return undefined;
  }
}
