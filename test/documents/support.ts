import fs from 'node:fs';
import { join } from 'node:path';
import { createDocumentServices } from '../../src/kernel/documents';
import { tempFolder } from '../support/bundles';

/** The kernel's side of documents. It watches nothing by itself: a test says when to look at the files. */
export function startServices(dataFolder = tempFolder(), providers: unknown[] = []) {
  const reports: string[] = [];
  const services = createDocumentServices({
    dataFolder,
    providers: () => ({ getConfigurationElementsFor: () => providers }),
    readPacked: () => undefined,
    onChange: () => {},
    report: (message) => reports.push(message),
  });
  const save = async (path: string, text: string) => {
    const stored = await services.loadDocument(path, 'text');
    return services.storeDocument(path, { ...stored, text }, { overwrite: false, readFrom: path });
  };
  const files = () => fs.readdirSync(join(dataFolder, 'unsaved')).map((name) => join(dataFolder, 'unsaved', name));
  return { ...services, watchDocuments: async () => {}, dataFolder, reports, save, files };
}
