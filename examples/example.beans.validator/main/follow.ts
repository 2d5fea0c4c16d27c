import { basename } from 'node:path';
import {
  type Finding,
  Job,
  jobs,
  log,
  platform,
  problems,
  type ProgressMonitor,
  registry,
  workbench,
} from 'penumbra-rcp';
import { checkDocument } from './document';
import { NAMESPACES_POINT } from './namespaces';

type Read = () => Promise<string>;

/** One validation at a time, so that an older result never replaces a newer one. */
const RULE = 'example.beans.validator';
/** Bundles change in bursts, and only the outcome matters. */
const SETTLE_MS = 300;

const followed = new Map<string, Read>();
const again = new Job('Validate beans files again', validateFollowed, { rule: RULE, priority: 'build' });

// Handlers come and go with extensions, and the beans' classes with bundles. Both listeners end with this bundle.
registry.onChange(() => again.schedule(SETTLE_MS), NAMESPACES_POINT);
platform.onChange(() => again.schedule(SETTLE_MS));

/** Shows a file's findings in Problems, and keeps them true while bundles come and go. */
export async function validateAndFollow(file: string, read: Read): Promise<Finding[]> {
  const findings = await jobs.runWithRule(RULE, async (monitor) => {
    const text = await readOrForget(file, read);
    followed.set(file, read);
    return validate(file, text, monitor);
  });
  if (findings.length > 0) await workbench.showView('penumbra.problems.view');
  else workbench.notify(`${basename(file)} has no problems`);
  return findings;
}

async function validateFollowed(monitor: ProgressMonitor): Promise<void> {
  for (const [file, read] of followed) {
    const text = await readOrForget(file, read).catch((error) => log.warn(`${file} is no longer validated`, error));
    if (text !== undefined) await validate(file, text, monitor);
  }
}

async function validate(file: string, text: string, monitor: ProgressMonitor): Promise<Finding[]> {
  const faults = await checkDocument(text, monitor);
  const findings = faults.map(({ at, ...fault }): Finding => ({ severity: 'error', ...fault, file, ...at }));
  // The file is the group, so its new findings replace its old ones and leave other files' alone.
  problems.set(file, findings);
  return findings;
}

function readOrForget(file: string, read: Read): Promise<string> {
  return read().catch((error) => {
    problems.set(file, []);
    followed.delete(file);
    throw error;
  });
}
