import type { WebContents } from 'electron';
import type { Remote } from '../api';
import { keysOf } from '../protocol/keys';
import type { ClaimedKeys, WindowEvents } from '../protocol/windows';
import { ignore } from '../util/async';

/** Takes the keys that the workbench has claimed away from a window, before a framed page there can swallow them. */
export class KeyClaims {
  private readonly byWindow = new Map<string, ClaimedKeys>();

  constructor(private readonly shell: Remote<WindowEvents>) {}

  claim(id: string, keys: ClaimedKeys): void {
    if (keys.length > 0) this.byWindow.set(id, keys);
    else this.byWindow.delete(id);
  }

  clear(): void {
    this.byWindow.clear();
  }

  watch(id: string, contents: WebContents): void {
    contents.on('before-input-event', (event, input) => {
      const claimed = this.byWindow.get(id);
      if (!claimed || input.type !== 'keyDown') return;
      const { control: ctrlKey, alt: altKey, shift: shiftKey, meta: metaKey } = input;
      const meanings = keysOf({ ...input, ctrlKey, altKey, shiftKey, metaKey });
      if (!meanings.some((key) => claimed === 'all' || claimed.includes(key))) return;
      event.preventDefault();
      this.shell.pressClaimedKey(id, meanings, input.isAutoRepeat).catch(ignore);
    });
  }
}
