import { iocMatch } from './addresses/ioc-match.ts';
import { ipEnrichment, pinOnMap } from './addresses/ip-enrichment.ts';
import type { Analytic } from './analytic.ts';
import { beaconing } from './beaconing.ts';
import { attributePlot } from './charts/attribute-plot.ts';
import { clustering } from './clustering/clustering.ts';
import { log4shell } from './log4shell.ts';
import { psd } from './powershell/psd.ts';
import { processScoring } from './process-scoring.ts';
import { rarity } from './rarity.ts';
import { templates } from './templates.ts';

export const BUILT_IN_ANALYTICS: readonly Analytic[] = [
  attributePlot,
  processScoring,
  psd,
  log4shell,
  clustering,
  beaconing,
  rarity,
  templates,
  ipEnrichment,
  pinOnMap,
  iocMatch,
];

/** Analytics of Kestrel huntbooks that call an outside service, and what to use in their place. */
export const ONLINE_ANALYTICS: readonly { names: RegExp; alternative: string }[] = [
  {
    names: /domain.?(name)?.?(enrich|lookup)|whois|(reverse|passive).?dns/i,
    alternative:
      'Offline, ip-enrichment gives the network owner from an .mmdb file, and ioc-match checks domains against a list.',
  },
  {
    names: /sans.?ip|xfe|x.?force|virus.?total|shodan|abuse.?ipdb|grey.?noise|threat.?intel|reputation/i,
    alternative:
      'Add the feed to the case as a file and use ioc-match; ip-enrichment gives country and owner.',
  },
  {
    names: /openai|gpt/i,
    alternative: 'Offline, suspicious-process-scoring ranks processes and gives its reasons.',
  },
];
