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
