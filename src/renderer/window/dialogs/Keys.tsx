import { type KeyboardEvent, type ReactElement, useId, useRef, useState } from 'react';
import { displayKey, firstStroke, isTyping, keysOf } from '../../../protocol/keys';
import { messages } from '../../../protocol/messages';
import { isKey } from '../../host/is-key';
import type { Command } from '../../model/commands/command';
import type { Commands } from '../../model/commands/commands';
import { IS_MAC } from '../../model/platform';
import { useCommands, useDialogs } from '../provided';
import { useCell } from '../useCell';
import { Modal, useClose } from './Modal';
import { Aside, inOrder } from './Palette';
import { Picker } from './Picker';

/** Lists every command with its key. Picking one asks for its new key. */
export function Keys(): ReactElement {
  const commands = useCommands();
  const dialogs = useDialogs();
  const changes = useCell(commands.keymap.changes);
  const options = inOrder(useCell(commands.all), [])
    .filter(({ native }) => !native)
    .map((command) => ({
      text: command.label,
      aside: (
        <Aside
          note={Object.hasOwn(changes, command.id) ? messages.get('keys.changed') : undefined}
          shortcut={command.key}
        />
      ),
      pick: () => void dialogs.open({ kind: 'key', command }),
    }));
  const sought = { kind: 'command' };
  return (
    <Modal label={messages.get('keys.title')} className="wb-palette" isLight>
      <h1>{messages.get('keys.heading')}</h1>
      <Picker
        label={messages.get('palette.find', sought)}
        placeholder={messages.get('palette.placeholder', sought)}
        noMatch={messages.get('palette.noMatch', sought)}
        options={options}
      />
    </Modal>
  );
}

export function ChangeKey({ command }: { command: Command }): ReactElement {
  const commands = useCommands();
  const close = useClose();
  const [pressed, setPressed] = useState<string>();
  const [hasTwoStrokes, setTwoStrokes] = useState(false);
  const field = useRef<HTMLInputElement>(null);
  const id = useId();
  const isHalf = hasTwoStrokes && pressed !== undefined && firstStroke(pressed) === pressed;
  const { refusal, note } = pressed ? judge(commands, command, pressed) : {};
  const shown = pressed ?? command.key;
  const change = (key: string | null | undefined): void => {
    commands.keymap.change(command.id, key);
    close();
  };
  const record = (event: KeyboardEvent): void => {
    if (isKey(event, 'Tab', 'Shift+Tab', 'Escape')) return;
    event.preventDefault();
    const [stroke] = keysOf(event.nativeEvent);
    if (!stroke || event.repeat) return;
    if (isHalf && !refusal) setPressed(`${pressed} ${stroke}`);
    else if (stroke !== 'Enter') setPressed(stroke);
    else if (pressed && !refusal) change(pressed);
  };
  const toggleStrokes = (): void => {
    setTwoStrokes(!hasTwoStrokes);
    setPressed(undefined);
    field.current?.focus();
  };
  const title = messages.get('keys.for', { command: command.label });
  return (
    <Modal label={title} className="wb-sheet">
      <h1>{title}</h1>
      <input
        ref={field}
        readOnly
        className="wb-field"
        aria-label={messages.get('keys.new')}
        aria-invalid={refusal !== undefined}
        aria-describedby={id}
        placeholder={messages.get('keys.none')}
        value={shown ? displayKey(shown, IS_MAC) : ''}
        onKeyDown={record}
      />
      <p id={id} role="status" className={`wb-objection ${refusal ? 'pn-error' : 'pn-muted'}`}>
        {refusal ?? (isHalf ? messages.get('dock.strokes.second') : note) ?? messages.get('keys.press')}
      </p>
      <label>
        <input type="checkbox" checked={hasTwoStrokes} onChange={toggleStrokes} /> {messages.get('dock.strokes.two')}
      </label>
      <footer>
        <button type="button" disabled={!command.key} onClick={() => change(null)}>
          {messages.get('keys.remove')}
        </button>
        <button
          type="button"
          disabled={!Object.hasOwn(commands.keymap.changes.get(), command.id)}
          onClick={() => change(undefined)}
        >
          {messages.get('keys.reset')}
        </button>
        <span className="pn-spacer" />
        <button type="button" onClick={() => close()}>
          {messages.get('frame.cancel')}
        </button>
        <button
          type="button"
          className="pn-primary"
          disabled={!pressed || isHalf || refusal !== undefined}
          onClick={() => change(pressed)}
        >
          {messages.get('keys.change')}
        </button>
      </footer>
    </Modal>
  );
}

function judge(commands: Commands, { id }: Command, key: string): { refusal?: string; note?: string } {
  if (isTyping(key) && !commands.keymap.allowsTyping(id)) {
    return { refusal: messages.get('keys.typing', { system: IS_MAC ? 'mac' : 'other' }) };
  }
  const holders = commands.keymap
    .bindingsAt(key)
    .flatMap(({ command }) => (command !== id && commands.find(command)) || []);
  if (holders.length === 0) return {};
  const names = new Intl.ListFormat(messages.locale).format(
    holders.map(({ label }) => messages.get('keys.command', { label })),
  );
  if (holders.some(({ native }) => native)) return { refusal: messages.get('keys.fixed', { names }) };
  return { note: messages.get('keys.taken', { names }) };
}
