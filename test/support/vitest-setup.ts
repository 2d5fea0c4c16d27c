import { afterAll, afterEach } from 'vitest';
import { speak } from '../../src/kernel/platform-messages';
import { removeTempFolders } from './bundles';
import { endProcesses } from './processes';

speak('en');
afterEach(endProcesses);
afterAll(removeTempFolders);
