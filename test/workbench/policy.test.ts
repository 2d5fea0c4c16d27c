import { expect, test } from 'vitest';
import { parseHost } from '../../src/protocol/policy';
import { restrict, selectsBody } from '../../src/renderer/host/styles/selectors';

test.each([
  [
    'Example.com',
    ['https://example.com/a', 'wss://example.com'],
    ['http://example.com', 'https://a.example.com', 'https://example.com:8443', 'https://example.com.test'],
  ],
  ['*.example.com', ['https://a.b.example.com'], ['https://example.com', 'https://notexample.com']],
  ['http://localhost:*', ['http://localhost', 'ws://localhost:81'], ['https://localhost:81']],
  ['https://example.com:443/', ['https://example.com'], []],
  ['bücher.example', ['https://bücher.example'], []],
  ['ws://[::1]:81', ['http://[::1]:81'], ['http://[::1]']],
  ['*', ['https://example.com'], ['http://example.com']],
])('the host %s covers %j and not %j', (host, covered, others) => {
  expect([...covered, ...others].filter((url) => parseHost(host)!(new URL(url)))).toEqual(covered);
});

test.each([
  '',
  'https://',
  'example.com/api',
  'a b',
  'ftp://example.com',
  '*example.com',
  '*.',
  'a.*.com',
  'a:99999',
  'me@a',
])('%j is no host', (host) => expect(parseHost(host)).toBeUndefined());

test.each([
  ['*, ::before', '*:X, :X::before'],
  ['.a, b > c::after, #d e', '.a, b > c:X::after, #d e'],
  ['a:not(.b, .c), :is(.d, e)', 'a:not(.b, .c):X, :is(.d, e)'],
  ['[href=".a, b::c"]', '[href=".a, b::c"]:X'],
  [String.raw`.a\,b, .c\(, d`, String.raw`.a\,b, .c\(, d:X`],
  [':root, :host, :host(a) b', ':root:X, :host, :host(a) b'],
  ['a:X', 'a:X'],
])('a reset %s is restricted to %s', (list, restricted) => expect(restrict(list, ':X')).toBe(restricted));

test('only a rule whose subject is the body gives its look to views', () => {
  const lists = ['html, body', '.dark body', 'body.a:not(.b c)', 'body p', 'tbody', '.body', 'body::after'];
  expect(lists.filter(selectsBody)).toEqual(lists.slice(0, 3));
});
