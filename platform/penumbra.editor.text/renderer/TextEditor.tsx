import type { TextPosition } from 'penumbra-rcp';
import { useDocument, useEditor } from 'penumbra-rcp/react';
import { type ReactNode, useState } from 'react';
import { SourceEditor } from './SourceEditor';

export function TextEditor(): ReactNode {
  const [position, setPosition] = useState<TextPosition>();
  useEditor({ reveal: setPosition });
  return <SourceEditor document={useDocument()} position={position} />;
}
