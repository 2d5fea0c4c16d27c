import { join } from 'node:path';
import type { Analysis } from './model';

/** How the application presents itself. */
export interface Product {
  readonly name: string;
  readonly about: string;
  /** The path of a PNG file. */
  readonly icon?: string;
  readonly perspective?: string;
  /** The name of the data folder, inside the system's folder for application data. */
  readonly dataFolder: string;
}

const PLAIN: Product = {
  name: 'Penumbra',
  about: 'A rich-client platform with Eclipse’s plug-in model.',
  dataFolder: 'Penumbra',
};

/** The first contribution to the product point. `cacheIn` says where an archive is unpacked for its icon. */
export function readProduct(analysis: Analysis, cacheIn: (dataFolder: string) => string): Product {
  for (const { bundle, contribution } of analysis.resolved) {
    const element = contribution.extensions.find(({ point }) => point === 'penumbra.workbench.product')?.elements[0];
    const { name, about = '', icon, perspective, dataFolder } = element?.attributes ?? {};
    if (!name) continue;
    const folder = (dataFolder || name).replace(/[/\\:*?"<>|]|^\.+/g, '_');
    return {
      name,
      about,
      icon: icon && bundle.files.isFile(icon) ? join(bundle.files.materialize(cacheIn(folder)), icon) : undefined,
      perspective,
      dataFolder: folder,
    };
  }
  return PLAIN;
}
