import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { HuntSession } from '../../../src/hunt/index.ts';
import { line } from './replayed.ts';

async function answer(lines, huntflow, collector) {
  const hunt = await HuntSession.open();
  if (collector) await hunt.addCollector({ name: 'example', ...collector });
  const [report] = await hunt.addSources([new File([lines.join('\n')], 'example.log')]);
  const { columns, rows } = (await hunt.execute(huntflow)).at(-1);
  await hunt.close();
  return { columns, rows, report };
}

const manual = readFileSync(new URL('../../../docs/collectors.md', import.meta.url), 'utf8');
const examples = manual
  .split(/^#+ /m)
  .filter((section) => section.startsWith('Example: '))
  .map((section) => ({ title: section.split('\n')[0], section }));

test('the manual has its examples', () => expect(examples).toHaveLength(5));

test.each(examples)('$title', async ({ section }) => {
  const block = (language) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's').exec(section)?.[1];
  const [heading, , ...expected] = section.match(/^\|.*/gm).map((row) =>
    row
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
  const { columns, rows, report } = await answer([block('log')], block('kestrel'), {
    recipe: block('yaml'),
    script: block('js'),
  });
  expect(report.warnings).toEqual([]);
  expect(columns).toEqual(heading);
  expect(rows.map((row) => row.map((cell) => String(cell ?? ''))).sort()).toEqual(expected.sort());
});

test.each(['AAAA0001', 'BBBB0002'])('"queued as" links the session of %s with the other', async (id) => {
  const lines = [
    'AAAA0001: client=a[192.0.2.1]',
    'BBBB0002: client=localhost[127.0.0.1]',
    'CCCC0003: client=b[192.0.2.2]',
    'AAAA0001: to=<db@example.net>, relay=localhost[127.0.0.1]:10024, dsn=2.0.0, status=sent (250 Ok: queued as BBBB0002)',
  ].map((message, n) => line(n, message, 'postfix/smtp[3]'));
  const huntflow = `one = GET x-session WHERE key = 'a:${id}'\nboth = FIND x-session LINKED one\nDISP both ATTR key`;
  expect((await answer(lines, huntflow)).rows.flat().sort()).toEqual(['a:AAAA0001', 'a:BBBB0002']);
});

test('a child belongs to the run that had the pid when it started', async () => {
  const exec = (second, pid, ppid, name) =>
    [
      ['SYSCALL', `arch=c000003e syscall=59 success=yes ppid=${ppid} pid=${pid} uid=0 exe="/bin/${name}"`],
      ['EXECVE', `argc=1 a0="${name}"`],
    ].map(([type, body]) => `type=${type} msg=audit(${1740960000 + second}.000:${second}): ${body}`);
  const lines = [
    exec(1, 10, 1, 'sh'),
    exec(2, 11, 10, 'id'),
    exec(3, 10, 1, 'make'),
    exec(4, 12, 10, 'cc'),
  ].flat();
  const huntflow =
    "shell = GET process WHERE name = 'sh'\nmade = FIND process CREATED BY shell\nDISP made ATTR name";
  expect((await answer(lines, huntflow)).rows).toEqual([['id']]);
});

test('a script that runs out of memory leaves the case whole', async () => {
  const lines = [
    line(0, 'Accepted password for deploy from 192.0.2.1 port 4000 ssh2', 'sshd[7]'),
    line(1, 'hello'),
  ];
  const script = 'Record.prototype.parse = function () { new ArrayBuffer(1e9); };';
  const { rows, report } = await answer(
    lines,
    "all = GET x-oca-event WHERE provider != 'x'\nDISP all ATTR provider",
    { script },
  );
  expect(rows.flat().sort()).toEqual(['app', 'sshd']);
  expect(report.warnings).toEqual([expect.stringMatching(/^Collector "example".*memory/)]);
});
