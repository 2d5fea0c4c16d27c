import { toolPath } from '../../scripts/lib/tools';
import { start } from './processes';

/** Runs tsc on the project in `folder`. Gives each error with its explanation, as `file: message`. */
export async function typeErrors(folder: string) {
  const args = [toolPath('typescript', 'tsc'), '--pretty', 'false'];
  const { code, stdout, stderr } = await start(process.execPath, args, { cwd: folder }).ended;
  const errors = stdout.match(/^\S.*(\n .*)*/gm) ?? [];
  if ((code === 0) !== (errors.length === 0)) throw new Error(`tsc ended with ${code}:\n${stdout}${stderr}`);
  return errors.map((error) => error.replace(/\(\d+,\d+\): error TS\d+/, ''));
}
