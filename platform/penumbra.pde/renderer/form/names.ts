import { workbench } from 'penumbra-rcp';

/** Why an element or an attribute cannot have this name; nothing if it can. */
export function faultOfName(name: string, taken: readonly (string | undefined)[] = []): string | undefined {
  if (!/^[A-Za-z_À-ÖØ-öø-˿Ͱ-ͽͿ-῿\u3001-\ud7ff][\w.À-ÖØ-öø-˿Ͱ-ͽͿ-῿\u3001-\ud7ff-]*$/.test(name))
    return 'Begin with a letter, and use only letters, digits, ".", "-" and "_".';
  return taken.includes(name) ? `Choose another name: there is a "${name}" already.` : undefined;
}

export async function askForName(title: string, taken?: readonly (string | undefined)[]): Promise<string | undefined> {
  return (await workbench.prompt(title, { ok: 'Add', validate: (text) => faultOfName(text.trim(), taken) }))?.trim();
}

/** For a bundle, a package or a point. */
export function checkName(text: string): string | undefined {
  return /^[\p{ID_Continue}$@./-]+$/u.test(text.trim()) ? undefined : 'Write a dotted name such as com.acme.core.';
}

/** Lets the user pick one of some names, or type another. */
export async function pickName(
  title: string,
  items: readonly (string | { label: string; detail?: string })[],
): Promise<string | undefined> {
  const other = { label: 'Another name…' };
  const picked = items.length > 0 ? await workbench.pick(title, [...items, other]) : other;
  if (picked !== other) return typeof picked === 'string' ? picked : picked?.label;
  return (await workbench.prompt(title, { ok: 'Add', validate: checkName }))?.trim();
}
