import { linuxLogs } from './linux-logs.ts';
import { SAMPLE_CELLS, type SampleCell } from './notebook.ts';
import { DAY_END } from './scene.ts';
import { webLog } from './web-log.ts';
import { windowsLogs } from './windows-logs.ts';

/** A made-up intrusion among ordinary noise, the same on every call, and a notebook that finds it. */
export function sampleIncident(): { files: File[]; cells: SampleCell[] } {
  const logs: [string, string][] = [['web-01-access.log', webLog()], ...linuxLogs(), ...windowsLogs()];
  return {
    files: logs.map(([name, text]) => new File([text], name, { lastModified: DAY_END })),
    cells: [...SAMPLE_CELLS],
  };
}
