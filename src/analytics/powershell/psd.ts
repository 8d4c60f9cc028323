import type { Analytic } from '../analytic.ts';
import { counted, remembering, subjectColumn, textOf, type PathsByType } from '../columns.ts';
import { deobfuscate, MAX_SCRIPT_CHARACTERS } from './deobfuscate.ts';

const SCRIPT_PATHS: PathsByType = new Map([
  ['process', ['command_line']],
  ['x-oca-event', ['x_ScriptBlockText', 'process_ref.command_line']],
]);

export const psd: Analytic = {
  name: 'psd',
  aliases: ['powershell-deobfuscator'],
  description:
    'Adds x_psd_deobfuscated: PowerShell with its encoding and string tricks undone. Nothing is executed.',
  arguments: [
    {
      name: 'attribute',
      description: 'The PowerShell text; by default the command line.',
      isAttribute: true,
    },
  ],

  async run(input, context) {
    const scripts = (await subjectColumn(input, context, SCRIPT_PATHS)).map(textOf);
    const isKnownPowerShell = context.arguments.values.has('attribute');
    const reveal = remembering((script) => deobfuscate(script, isKnownPowerShell) ?? null);
    const tooLong = scripts.filter(({ length }) => length > MAX_SCRIPT_CHARACTERS).length;
    if (tooLong > 0) {
      context.warn(
        `Passed over ${counted(tooLong, 'text')} of more than ${counted(MAX_SCRIPT_CHARACTERS, 'character')}.`,
      );
    }
    return { added: { x_psd_deobfuscated: scripts.map(reveal) } };
  },
};
