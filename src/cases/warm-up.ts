import { accessFormat } from '../formats/access.ts';
import { auditdFormat } from '../formats/auditd.ts';
import { syslogFormat } from '../formats/syslog.ts';
import { HuntSession } from '../hunt/hunt-session.ts';

const REPEATS = 400;
const HUNTFLOW = `events = GET x-oca-event WHERE action IN ('http-request', 'login') OR provider LIKE '%audit%'
  counts = GROUP events BY network_ref.src_ref.value WITH COUNT(id) AS n
  DISP counts SORT BY n LIMIT 1`;

/**
 * A small hunt in memory, to be run while the user looks for a file. A browser compiles code when
 * it first runs and optimises it later, and SQLite's loop keeps its slow code for a whole query.
 */
export async function warmUp(signal: AbortSignal): Promise<void> {
  const files = [accessFormat, syslogFormat, auditdFormat].map(
    ({ name, samples }) => new File([`${samples![0]}\n`.repeat(REPEATS)], name),
  );
  const hunt = await HuntSession.open({ signal });
  try {
    await hunt.addSources(files, { signal });
    for (let round = 0; round < 3 && !signal.aborted; round++) await hunt.execute(HUNTFLOW);
  } finally {
    await hunt.close();
  }
}
