import type { AnalyticInput } from '../huntflow/apply-contract.ts';
import type { Analytic } from './analytic.ts';
import { addTo, counted, firstPresent, remembering, textOf } from './columns.ts';
import { decodeEncodedCommand, deobfuscate } from './powershell/deobfuscate.ts';

type Reason = readonly [points: number, text: string];

/** With fewer processes than this, everything is rare. */
const MIN_BASELINE = 50;
const RARE_SHARE = 0.01;
const MAX_RARE_COUNT = 3;
const MIN_COMMON_COUNT = 20;

const INTERPRETER =
  /^(cmd|powershell|pwsh|wscript|cscript|mshta|rundll32|regsvr32|certutil|bitsadmin|(ba|da|z|k|a)?sh|python[\d.]*|perl|ruby|nc|ncat|socat)$/;
const DOCUMENT_OR_SERVER =
  /^(winword|excel|powerpnt|outlook|onenote|acrord32|w3wp|sqlservr|wmiprvse|httpd|apache2|nginx|php-fpm[\d.]*|php-cgi|tomcat\d*|java|mysqld)$/;
const USUAL_PARENTS = new Map([
  ['svchost', ['services', 'msmpeng', 'svchost']],
  ['lsass', ['wininit']],
  ['services', ['wininit']],
]);
const SYSTEM_PROGRAM = /^(svchost|lsass|services|csrss|smss|wininit|winlogon|spoolsv|rundll32)$/;
const SYSTEM_FOLDER =
  /^([a-z]:|%systemroot%|\/systemroot|\/device\/[^/]+)?(\/windows|\/winnt)?\/(system32|syswow64|winsxs)\//;
const SCRATCH_FOLDER =
  /^\/(tmp|var\/tmp|dev\/shm)\/|^[a-z]:.*\/(temp|downloads|\$recycle\.bin|perflogs)\/|^[a-z]:\/(users\/public\/|programdata\/$)|\/appdata\/(roaming|local)\/$/;
const DECODING = /frombase64string|\bbase64\s+(-d|--decode)\b|\bcertutil\b.{0,80}\s[-/]decode|\bb64decode\b/i;
const DOWNLOADING =
  /\.download(string|file|data)\b|\b(invoke-webrequest|invoke-restmethod|start-bitstransfer|iwr|irm)\s|\bcertutil\b.{0,80}urlcache|\bbitsadmin\b.{0,80}\/transfer|\b(curl|wget|mshta|regsvr32|msiexec)\b.{0,300}\b(https?|ftp):\/\/(?!(localhost|127\.0\.0\.1|\[::1\])([:/\s]|$))/i;
const RUNS_FETCHED_CODE = /\|\s*(sudo\s+)?((ba|da|z)?sh|python[\d.]*|perl)\b|\b(iex|invoke-expression)\b/i;
const REMOTE_SHELL =
  /\/dev\/(tcp|udp)\/|\b(nc|ncat)\b.{0,80}\s-[ec]\s|\bsocat\b.{0,200}exec:|net\.sockets\.tcpclient/i;

const programOf = remembering((name) =>
  name
    .toLowerCase()
    .replace(/^.*[\\/]/s, '')
    .replace(/\.exe$/, ''),
);

function commandReasons(commandLine: string): Reason[] {
  const reasons: Reason[] = [];
  const revealed = deobfuscate(commandLine);
  const text = revealed ?? commandLine;
  if (decodeEncodedCommand(commandLine) !== undefined || DECODING.test(commandLine))
    reasons.push([30, 'encoded command line']);
  else if (revealed !== undefined) reasons.push([15, 'obfuscated command line']);
  const downloads = DOWNLOADING.test(text);
  if (downloads) reasons.push([20, 'downloads']);
  if (RUNS_FETCHED_CODE.test(text) && reasons.length > 0)
    reasons.push([20, 'runs what it fetched or decoded']);
  if (REMOTE_SHELL.test(text)) reasons.push([40, 'opens a shell over the network']);
  return reasons;
}

function folderReasons(program: string, folder: string): Reason[] {
  const path = `${folder
    .toLowerCase()
    .replaceAll('\\', '/')
    .replace(/\/$/, '')
    .replace(/^\/\?\?\//, '')}/`;
  if (folder === '') return [];
  if (SYSTEM_PROGRAM.test(program) && !SYSTEM_FOLDER.test(path))
    return [[40, `unusual folder for a system name: ${folder}`]];
  return SCRATCH_FOLDER.test(path) ? [[25, `unusual folder: ${folder}`]] : [];
}

interface Family {
  programs: string[];
  parents: string[];
}

async function familyOf(input: AnalyticInput): Promise<Family> {
  const names = async (prefix: string): Promise<string[]> =>
    (await firstPresent(input, [`${prefix}name`, `${prefix}binary_ref.name`])).map((name) =>
      programOf(textOf(name)),
    );
  return { programs: await names(''), parents: await names('parent_ref.') };
}

/** How often each program runs in the case, and under which parents. */
class Baseline {
  private readonly runs = new Map<string, number>();
  private readonly runsWithParent = new Map<string, number>();
  private readonly pairs = new Map<string, number>();
  readonly size: number;

  constructor({ programs, parents }: Family) {
    this.size = programs.length;
    programs.forEach((program, row) => {
      addTo(this.runs, program);
      if (!parents[row]) return;
      addTo(this.runsWithParent, program);
      addTo(this.pairs, `${parents[row]}/${program}`);
    });
  }

  rarityReasons(program: string): Reason[] {
    const runs = this.runs.get(program) ?? 1;
    const isRare =
      program !== '' &&
      this.size >= MIN_BASELINE &&
      runs <= Math.min(MAX_RARE_COUNT, Math.ceil(this.size * RARE_SHARE));
    return isRare ? [[10, `rare: ${runs} of ${counted(this.size, 'process', 'processes')}`]] : [];
  }

  parentReasons(program: string, parent: string): Reason[] {
    if (parent === '' || program === '') return [];
    const reason = `unusual parent: ${parent}`;
    if (INTERPRETER.test(program) && DOCUMENT_OR_SERVER.test(parent)) return [[30, reason]];
    if (USUAL_PARENTS.get(program)?.includes(parent) === false) return [[30, reason]];
    const runs = this.runsWithParent.get(program) ?? 0;
    const together = this.pairs.get(`${parent}/${program}`) ?? 1;
    return runs >= MIN_COMMON_COUNT && together <= Math.min(MAX_RARE_COUNT, runs / MIN_COMMON_COUNT)
      ? [[15, reason]]
      : [];
  }
}

export const processScoring: Analytic = {
  name: 'suspicious-process-scoring',
  aliases: ['suspiciousscoring'],
  description: 'Adds x_suspicious_score, from 0 to 100, and x_suspicious_reasons.',
  types: ['process'],
  arguments: [],

  async run(input, context) {
    const family = await familyOf(input);
    const population = await input.population();
    const baseline = new Baseline(population ? await familyOf(population) : family);
    if (input.size > 0 && baseline.size < MIN_BASELINE) {
      context.warn(`Rarity was not scored: it needs at least ${MIN_BASELINE} processes to compare.`);
    }
    const commandLines = await input.column('command_line');
    const folders = await input.column('binary_ref.parent_directory_ref.path');
    const connections = await input.column('opened_connection_refs');
    const reasonsOfCommand = remembering(commandReasons);

    const scores: number[] = [];
    const texts = family.programs.map((program, row) => {
      const reasons = [
        ...reasonsOfCommand(textOf(commandLines[row])),
        ...baseline.parentReasons(program, family.parents[row] ?? ''),
        ...folderReasons(program, textOf(folders[row])),
        ...baseline.rarityReasons(program),
      ];
      const opened = connections[row];
      // Browsers and services use the network all day, so alone it says nothing.
      if (Array.isArray(opened) && opened.length > 0 && (reasons.length > 0 || INTERPRETER.test(program))) {
        reasons.push([15, 'uses the network']);
      }
      scores.push(
        Math.min(
          100,
          reasons.reduce((sum, [points]) => sum + points, 0),
        ),
      );
      return reasons.map(([, text]) => text).join('; ') || null;
    });
    return { added: { x_suspicious_score: scores, x_suspicious_reasons: texts } };
  },
};
