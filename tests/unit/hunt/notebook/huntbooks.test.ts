import fc from 'fast-check';
import { expect, test } from 'vitest';
import { markdownHtml } from '../../../../src/exchange/ways-out/markdown.ts';
import { readHuntbook, writeHuntbook } from '../../../../src/hunt/notebook/huntbooks.ts';
import { openCase } from './small-case.ts';

const line = fc.oneof(
  fc.constantFrom('', '%%', '%% [sql]', '# Title', '  indented'),
  fc.stringMatching(/^[a-z #%é]*$/),
);
const cell = fc.record({
  kind: fc.constantFrom('huntflow', 'markdown', 'sql'),
  text: fc.array(line).map((lines) => [...lines.filter((each) => each !== '# %%'), 'end'].join('\n')),
});

test.each(['hf', 'ipynb'])('cells come back from a .%s file as they were', (format) =>
  fc.assert(
    fc.asyncProperty(fc.array(cell, { minLength: 1 }), async (cells) => {
      expect(await readHuntbook(new File([writeHuntbook(cells, format)], `a.${format}`))).toEqual(cells);
    }),
    { seed: 7, numRuns: 100 },
  ),
);

test('a saved .hf file runs as one huntflow', async () => {
  const cells = [
    { kind: 'markdown', text: 'Some\rwords' },
    { kind: 'sql', text: 'SELECT 1' },
    { kind: 'huntflow', text: "a = NEW url ['/x']" },
  ];
  const { hunt } = await openCase([]);
  expect(await hunt.execute(writeHuntbook(cells, 'hf'))).toMatchObject([{ name: 'a', entities: 1 }]);
});

test('a plain huntflow is one cell, in any common encoding', async () => {
  const bytes = Buffer.from('\ufeffa = GET url\r\n\r\nDISP a\r\n', 'utf16le');
  expect(await readHuntbook(new File([bytes], 'a.hf'))).toEqual([
    { kind: 'huntflow', text: 'a = GET url\n\nDISP a' },
  ]);
});

test.each([
  ['{"cells": [', /JSON/],
  ['{"nbformat": 3, "cells": []}', /version 4/],
  ['{"nbformat": 4, "cells": [{"cell_type": "code", "source": 1}]}', /cells\.0\.source/],
  ['{"nbformat": 4, "metadata": {"kernelspec": {"language": "python"}}, "cells": []}', /python/],
  ['{"nbformat": 4, "cells": []}', /no cells/],
  ['\0\0', /not text/],
])('refuses %j by name', async (text, reason) => {
  const error = await readHuntbook(new File([text], 'bad.ipynb')).catch((failure) => failure);
  expect(error.message).toMatch(/^bad\.ipynb cannot be opened/);
  expect(error.message).toMatch(reason);
});

test.each([
  ['<img src=x onerror=alert(1)>', '<p>&lt;img src=x onerror=alert(1)&gt;</p>\n'],
  ['![map](https://example.test/a.png)', '<p><span class="address">[image: map]</span></p>\n'],
  ['[here](https://example.test/)', '<p>here <span class="address">(https://example.test/)</span></p>\n'],
  ['<https://example.test/>', '<p>https://example.test/</p>\n'],
  ['### a\u202eb', '<h3 class="heading level-3">a‹U+202E›b</h3>\n'],
])('a note %j loads nothing and links nowhere', (text, html) => {
  expect(markdownHtml(text)).toBe(html);
});
