import { detach } from '../../formats/record.ts';
import type { BuiltInCollector } from '../collector.ts';
import { listOf, textOf } from './sightings.ts';

const ZEEK_RECIPE = `formats: [zeek]
params:
  idleSeconds: 3600
# A files row has no uid of its own, but names the connections that carried the file.
key: ['uid|conn_uids.0']
idleTimeout: $idleSeconds
`;

export const zeekCollector: BuiltInCollector = {
  name: 'zeek',
  description: "Joins the rows of one connection across Zeek's logs, by its uid.",
  formats: ['zeek'],
  params: { idleSeconds: 3600 },
  startingPoint: { recipe: ZEEK_RECIPE },
  start(context) {
    const idleSeconds = Number(context.params.idleSeconds);
    const sessions = context.createCorrelator<undefined>();
    return {
      take(record) {
        const { fields } = record;
        const uid = textOf(fields.uid ?? listOf(fields.conn_uids)[0]);
        if (uid === undefined) return false;
        const session = sessions.get(uid) ?? sessions.open(detach(uid), undefined);
        sessions.setWallTimer(session, idleSeconds);
        sessions.store(session, record);
        return false;
      },
    };
  },
};
