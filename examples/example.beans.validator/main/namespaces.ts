import { registry } from 'penumbra-rcp';
import type { XmlElement } from '../common/index';
import { checkBean } from './classes';
import { type Fault, messageOf } from './fault';

export const NAMESPACES_POINT = 'example.beans.validator.namespaces';

/** Finds the contribution by its `uri` attribute. No code of any other contribution is loaded. */
export async function checkCustomElement(element: XmlElement): Promise<Fault[]> {
  const { uri, tag, at } = element;
  const namespace = registry.getConfigurationElementsFor(NAMESPACES_POINT).find((one) => one.attributes.uri === uri);
  if (!namespace) {
    const message = `No handler for the namespace ${uri}, which <${tag}> is in.`;
    const remedy = `Correct the URI, or install a bundle that contributes it to ${NAMESPACES_POINT}.`;
    return [{ code: 'no-handler', message, remedy, at }];
  }

  const { name = uri, elementProvider } = namespace.attributes;
  try {
    const handler = await namespace.createExecutableExtension('namespaceHandler');
    const complaints = await handler.validate(element);
    if (complaints.length > 0 || !elementProvider) {
      return complaints.map((one) => ({
        code: 'misused-element',
        message: `${name}: ${one.message}`,
        at: one.at ?? at,
      }));
    }
    const provider = await namespace.createExecutableExtension('elementProvider');
    const beans = await provider.getBeans(element);
    return (await Promise.all(beans.map(checkBean))).flat();
  } catch (error) {
    // Another bundle's mistake must not cost the user the rest of the findings.
    const message = `${name}: <${tag}> could not be checked. ${messageOf(error)}`;
    return [{ code: 'handler-failed', message, remedy: `Mend or remove the bundle ${namespace.contributor}.`, at }];
  }
}
