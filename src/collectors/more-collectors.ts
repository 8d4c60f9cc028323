import type { FormatName } from '../formats/record.ts';
import type { BuiltInCollector, RecordMapper } from './collector.ts';
import { applianceEvent } from './network/appliance-event.ts';
import { cloudTrailEvent } from './network/cloudtrail-event.ts';
import { suricataEvent } from './network/suricata-event.ts';
import { w3cEvent } from './network/w3c-event.ts';
import { zeekCollector } from './network/zeek-collector.ts';
import { zeekEvent } from './network/zeek-event.ts';
import { windowsEvent } from './windows/windows-event.ts';
import { windowsLogonCollector } from './windows/windows-logon.ts';

/** What a lone record of each format says. */
export const MORE_MAPPERS: Partial<Record<FormatName, RecordMapper>> = {
  evtx: windowsEvent,
  'windows-xml': windowsEvent,
  'windows-json': windowsEvent,
  'windows-csv': windowsEvent,
  w3c: w3cEvent,
  zeek: zeekEvent,
  suricata: suricataEvent,
  cloudtrail: cloudTrailEvent,
  cef: applianceEvent,
  leef: applianceEvent,
};

export const MORE_COLLECTORS: BuiltInCollector[] = [windowsLogonCollector, zeekCollector];
