import { afterAll, afterEach } from 'vitest';
import { removeTempFolders } from './bundles';
import { endProcesses } from './processes';

afterEach(endProcesses);
afterAll(removeTempFolders);
