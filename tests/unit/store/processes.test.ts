import { expect, test } from 'vitest';
import { audit, exec, file, openHunt, rowsOf, syslog } from './logs.ts';

const FAMILY =
  'p = GET process WHERE command_line IS NOT NULL\nDISP p ATTR command_line, parent_ref.command_line';

test.each([
  {
    when: 'a pid is reused',
    lines: [exec(1, 50, 1, 'bash'), exec(2, 51, 50, 'id'), exec(3, 50, 1, 'cron'), exec(4, 52, 50, 'tar')],
    parents: { 'bash t1': null, 'id t2': 'bash t1', 'cron t3': null, 'tar t4': 'cron t3' },
  },
  {
    when: 'a process execs the same program again',
    lines: [exec(1, 40, 1, 'sshd'), exec(2, 50, 40, 'bash'), exec(3, 50, 40, 'bash'), exec(4, 51, 50, 'id')],
    parents: { 'sshd t1': null, 'bash t2': 'sshd t1', 'bash t3': 'sshd t1', 'id t4': 'bash t3' },
  },
  {
    when: 'two hosts use one pid',
    lines: [exec(1, 50, 1, 'bash'), exec(2, 50, 1, 'zsh', { node: 'db1' }), exec(3, 51, 50, 'id')],
    parents: { 'bash t1': null, 'zsh t2': null, 'id t3': 'bash t1' },
  },
  {
    when: 'the host reboots',
    lines: [
      exec(1, 50, 1, 'bash'),
      [audit(2, 'SYSTEM_BOOT', 'pid=9 uid=0 msg=\' comm="init" res=success\'')],
      exec(3, 51, 50, 'id'),
    ],
    parents: { 'bash t1': null, 'id t3': null },
  },
  {
    when: "the parent's session closes after its child's",
    lines: [exec(1, 50, 1, 'bash'), exec(2, 50, 1, 'cron', { isOpen: true }), exec(3, 51, 50, 'id')],
    parents: { 'bash t1': null, 'cron t2': null, 'id t3': 'cron t2' },
  },
])('finds each parent when $when', async ({ lines, parents }) => {
  const hunt = await openHunt([file('audit.log', lines.flat())]);
  expect(Object.fromEntries(await rowsOf(hunt, FAMILY))).toEqual(parents);
});

test('FIND gives the children of one run, not of its pid', async () => {
  const lines = [
    exec(1, 50, 1, 'bash'),
    exec(2, 51, 50, 'id'),
    exec(3, 50, 1, 'cron'),
    exec(4, 52, 50, 'tar'),
  ];
  const hunt = await openHunt([file('audit.log', lines.flat())]);
  const huntflow = "p = GET process WHERE name = 'bash'\nc = FIND process CREATED BY p\nDISP c ATTR name";
  expect(await rowsOf(hunt, huntflow)).toEqual([['id']]);
});

test('logs without host names are of one host only within a folder', async () => {
  const unnamed = (lines: string[]) => lines.map((line) => line.replace('node=web1 ', ''));
  const hunt = await openHunt([
    file('a/audit.log.1', unnamed(exec(1, 50, 1, 'bash'))),
    file('b/audit.log', unnamed(exec(2, 50, 1, 'zsh'))),
    file('a/audit.log', unnamed(exec(3, 51, 50, 'id'))),
  ]);
  expect(await rowsOf(hunt, FAMILY)).toContainEqual(['id t3', 'bash t1']);
});

test.each([
  [0, 1],
  [1, 0],
])('a process is one entity across audit and syslog files, added in the order %i, %i', async (...order) => {
  const files = [
    file('audit.log', exec(1, 50, 1, 'sshd')),
    file('auth.log', [syslog(2, 'sshd[50]', 'Accepted password for deploy from 192.0.2.7 port 4000 ssh2')]),
  ];
  const hunt = await openHunt();
  for (const index of order) await hunt.addSources([files[index]!]);
  const huntflow = "e = GET x-oca-event WHERE action = 'login'\nDISP e ATTR process_ref.command_line";
  expect(await rowsOf(hunt, huntflow)).toEqual([['sshd t1']]);
});
