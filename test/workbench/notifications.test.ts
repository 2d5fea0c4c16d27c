import { expect, test } from 'vitest';
import { Notifications } from '../../src/renderer/model/notifications';

const notice = (message: string) => ({ bundle: 'a', message, severity: 'info', buttons: [] }) as const;

test('a flood of notifications shows the last three and keeps the last fifty', () => {
  const notifications = new Notifications();
  for (let n = 1; n <= 500; n++) notifications.add(notice(`${n}`));
  const kept = notifications.all.get();
  expect(kept).toHaveLength(50);
  expect(kept.filter(({ fresh }) => fresh).map(({ message }) => message)).toEqual(['498', '499', '500']);
});

test('a repeated notification is counted, and a huge one is cut short', () => {
  const notifications = new Notifications();
  for (let n = 0; n < 3; n++) notifications.add(notice('x'.repeat(5_000_000)));
  expect(notifications.all.get()).toMatchObject([{ count: 3, message: `${'x'.repeat(2000)}…` }]);
});
