import { messages } from 'penumbra-rcp';

export function formatTime(at: number): string {
  return new Date(at).toLocaleString(messages.locale, { dateStyle: 'medium', timeStyle: 'short' });
}

export function formatSize(bytes: number): string {
  const [unit, amount] = bytes < 1e6 ? ['kilobyte', Math.ceil(bytes / 1e3)] : ['megabyte', bytes / 1e6];
  return amount.toLocaleString(messages.locale, { style: 'unit', unit, maximumFractionDigits: 1 });
}
