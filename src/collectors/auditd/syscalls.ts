import { ARM, GENERIC, I386, X86_64 } from './syscall-tables.ts';

const POWER =
  '5 open 10 unlink execve 38 rename 102 socketcall 234 exit_group 286 openat 292 unlinkat 327 bind connect 344 accept4 362 execveat';
const S390 =
  '5 open 10 unlink execve 38 rename 102 socketcall 248 exit_group 288 openat 294 unlinkat 354 execveat 361 bind connect 364 accept4';

/** By the `arch` field: the ELF machine with flags for 64 bits and little-endian. */
const TABLES = new Map([
  ['c000003e', X86_64],
  ['40000003', I386],
  ['c00000b7', GENERIC],
  ['c00000f3', GENERIC],
  ['c0000102', GENERIC],
  ['40000028', ARM],
  ['c0000015', POWER],
  ['80000015', POWER],
  ['80000016', S390],
]);
const X32_BIT = 0x40000000;
const X32_OWN = new Map([
  [520, 'execve'],
  [545, 'execveat'],
]);
const namesByArch = new Map<string, string[]>();

function unpack(table: string): string[] {
  const names: string[] = [];
  let number = 0;
  for (const word of table.trim().split(/\s+/)) {
    if (/^\d+$/.test(word)) number = Number(word);
    else names[number++] = word;
  }
  return names;
}

export function syscallName(arch: string, number: number): string | undefined {
  let names = namesByArch.get(arch);
  if (!names) {
    const table = TABLES.get(arch);
    if (table === undefined) return undefined;
    namesByArch.set(arch, (names = unpack(table)));
  }
  return number < X32_BIT ? names[number] : (X32_OWN.get(number - X32_BIT) ?? names[number - X32_BIT]);
}
