import fc from 'fast-check';
import { expect, test } from 'vitest';
import { beans, brief, runValidator, SHOP } from './beans';

const CLEAN = `<?xml version="1.0" encoding="UTF-8"?>\n${beans(
  '<!-- <bean class="commented.Out"/> -->',
  `<bean class='${SHOP}'><description><![CDATA[ <a & b> ]]> &lt;&#x41;</description>`,
  '  <property',
  '      name="größe&#95;&amp;" value="a > b"/></bean >',
)}`;

test('a file as people save it gives the findings of the clean one', async () => {
  const { validate } = await runValidator();
  const utf16 = (text: string) => Buffer.from(text, 'utf16le');
  const doctype = '<!DOCTYPE beans PUBLIC "-//SPRING//DTD BEAN 2.0//EN" "spring-beans.dtd" [ <!ENTITY a "b"> ]>';
  const saved = {
    clean: CLEAN,
    'a byte-order mark': `\ufeff${CLEAN}`,
    CRLF: CLEAN.replaceAll('\n', '\r\n'),
    CR: CLEAN.replaceAll('\n', '\r'),
    'UTF-16': utf16(`\ufeff${CLEAN}`),
    'UTF-16, big end first': utf16(`\ufeff${CLEAN}`).swap16(),
    'UTF-16 without a mark': utf16(CLEAN),
    'declared Latin-1': Buffer.from(CLEAN.replace('UTF-8', 'ISO-8859-1'), 'latin1'),
    'Windows-1252 that claims to be UTF-8': Buffer.from(CLEAN, 'latin1'),
    'an unknown encoding': Buffer.from(CLEAN.replace('UTF-8', 'ANSI'), 'latin1'),
    'space around it': `  ${CLEAN}\n\n<!-- end -->\n`,
    'a DTD and no namespace': CLEAN.replace(/<beans xmlns="[^"]*"/, `${doctype}<beans`),
  };
  for (const [way, content] of Object.entries(saved)) {
    const message = `No setter for the property "größe_&" in ${SHOP}.`;
    expect({ [way]: await validate(content) }).toMatchObject({ [way]: [{ line: 6, column: 7, message }] });
  }
});

test('malformed XML gives one finding that says what is wrong, and where', async () => {
  const { validate } = await runValidator();
  const mistakes = [
    ['', '1:1 An element is expected here.'],
    ['<beans>\n  <bean>\n</beans>', '3:1 </bean> is expected here, to close the <bean> of line 2.'],
    ['<beans>\n  <bean>', '2:3 <bean> is never closed.'],
    ['<beans>\n<bean id=a/>', '2:7 "id" needs a value in quotes.'],
    ['<beans>\n<bean id="a/>\n</beans>', '2:7 The value of "id" lacks its closing quote, or has a < in it.'],
    ['<beans a="1" a="2"/>', '1:14 The attribute "a" is given twice.'],
    ['<beans a="1"b="2"/>', '1:13 <beans> needs a space and an attribute here, or > or /> to end it.'],
    ['<beans>\n<t:run/></beans>', '2:1 No xmlns:t declares the prefix "t".'],
    ['<beans>R & D</beans>', '1:10 A lone & must be written &amp;.'],
    ['<beans>&nbsp;</beans>', '1:8 &nbsp; is not one of &lt; &gt; &amp; &quot; &apos;.'],
    ['<beans>\n<!-- a </beans>', '2:1 <!-- is never closed by -->.'],
    ['<beans/>\n<beans/>', '2:1 Nothing but comments may follow </beans>.'],
    ['<a>'.repeat(100_000), '1:301 Elements are nested deeper than the limit of 100.'],
  ];
  for (const [text, expected] of mistakes) {
    const findings = await validate(text);
    expect(findings.map(({ code, line, column, message }) => `${code} ${line}:${column} ${message}`)).toEqual([
      `malformed-xml ${expected}`,
    ]);
  }
  expect(brief(await validate('\n<project/>'))).toEqual(['2 not-a-beans-file']);
});

test('a file that is cut off anywhere is malformed, at a line that it has', async () => {
  const { validate } = await runValidator();
  const property = fc.asyncProperty(fc.nat(CLEAN.length - 1), async (length) => {
    const text = CLEAN.slice(0, length);
    const findings = await validate(text);
    expect(findings).toMatchObject([{ code: 'malformed-xml' }]);
    expect(findings[0].line).toBeLessThanOrEqual(text.split('\n').length);
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});
