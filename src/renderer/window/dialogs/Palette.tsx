import { type ReactElement, useMemo } from 'react';
import { WORKBENCH } from '../../../protocol';
import { displayKey } from '../../../protocol/keys';
import { messages } from '../../../protocol/messages';
import type { Branding } from '../../model/branding';
import { PALETTE } from '../../model/catalogue/workbench';
import { type Category, categoryLabel, type Command } from '../../model/commands/command';
import { IS_MAC } from '../../model/platform';
import { useBranding, useCommands } from '../provided';
import { useCell } from '../useCell';
import { Modal, useClose } from './Modal';
import { type Option, Picker } from './Picker';

/** Finds an enabled command by its label. With a category, it offers only that one's. */
export function Palette({ category }: { category: Category | undefined }): ReactElement {
  const commands = useCommands();
  const close = useClose();
  const { originalsIn } = useBranding();
  const aliasesOf = useMemo(() => findOriginals(originalsIn), [originalsIn]);
  useCell(commands.revision);
  const sought = { kind: category ?? 'command' };
  const options = inOrder(commands.all.get(), commands.recent, category)
    .filter(({ id, native, menu }) => id !== PALETTE && !(native && menu === 'Edit'))
    .flatMap((command): Option[] => {
      const { enabled, checked } = commands.resolve(command);
      const pick = (): void => {
        close();
        commands.pick(command.id);
      };
      const note = checked
        ? command.checked
          ? messages.get('palette.current')
          : messages.get('palette.on')
        : undefined;
      const aliases = aliasesOf(commands.find(command.id) ?? command);
      return enabled
        ? [{ text: command.label, aliases, aside: <Aside note={note} shortcut={command.key} />, pick }]
        : [];
    });
  return (
    <Modal label={messages.get('palette.title')} className="wb-palette" isLight>
      <Picker
        label={messages.get('palette.find', sought)}
        placeholder={messages.get('palette.placeholder', sought)}
        noMatch={messages.get('palette.noMatch', sought)}
        options={options}
      />
    </Modal>
  );
}

/** Gives a function from a command to the labels that it has untranslated, as a manual or a colleague may name it. */
function findOriginals(originalsIn: Branding['originalsIn']): (command: Command) => string[] {
  const lookups = new Map<string, (text: string) => string[]>();
  const originalsOf = (bundle: string, text: string): string[] => {
    if (!lookups.has(bundle)) lookups.set(bundle, originalsIn(bundle));
    return lookups.get(bundle)!(text);
  };
  return ({ label, category, element }) => {
    const labels = originalsOf(element?.contributor ?? WORKBENCH, label);
    const prefixes = category ? originalsOf(WORKBENCH, categoryLabel(category)) : [];
    return [...labels, ...prefixes.flatMap((prefix) => [...labels, label].map((each) => `${prefix}: ${each}`))];
  };
}

export function Aside({ note, shortcut }: { note: string | undefined; shortcut?: string }): ReactElement {
  return (
    <>
      {note && <span className="pn-muted pn-truncate">{note}</span>}
      {shortcut && <kbd>{displayKey(shortcut, IS_MAC)}</kbd>}
    </>
  );
}

/** What was picked lately, then what bundles contribute, then the rest. Without `only`, labels get their category. */
export function inOrder(all: readonly Command[], recent: readonly string[], only?: Category): Command[] {
  const standing = ({ id, element }: Command): number =>
    recent.includes(id) ? recent.indexOf(id) : recent.length + (element ? 0 : 1);
  return all
    .filter(({ category }) => only === undefined || category === only)
    .map((each) =>
      each.category && !only ? { ...each, label: `${categoryLabel(each.category)}: ${each.label}` } : each,
    )
    .sort((a, b) => standing(a) - standing(b) || a.label.localeCompare(b.label));
}
