import type { Registry } from '../../api';
import { PRODUCT_POINT } from '../../protocol/product';
import { whenLoaded } from './loading';

/** Keeps the product's style sheet in the page. Resolves once the first has arrived, so that no frame lacks it. */
export function followProductStyles(
  registry: Pick<Registry, 'getConfigurationElementsFor' | 'onChange'>,
): Promise<void> {
  let current: HTMLLinkElement | undefined;
  const update = async (): Promise<void> => {
    const [product] = registry.getConfigurationElementsFor(PRODUCT_POINT);
    // The product is absent for a moment while its bundle reloads.
    if (!product) return;
    const { stylesheet } = product.attributes;
    const outdated = current;
    const link = stylesheet ? document.createElement('link') : undefined;
    current = link;
    if (link && stylesheet) {
      document.head.append(Object.assign(link, { rel: 'stylesheet', href: product.getUrl(stylesheet) }));
      // A file that is missing is a problem of the product's bundle.
      await whenLoaded(link);
    }
    outdated?.remove();
  };
  registry.onChange(() => void update(), PRODUCT_POINT);
  return update();
}
