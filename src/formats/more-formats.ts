import { cefFormat } from './cef.ts';
import { cloudTrailFormat } from './cloudtrail.ts';
import { evtxFormat } from './evtx/evtx.ts';
import { leefFormat } from './leef.ts';
import type { Format } from './record.ts';
import { suricataFormat } from './suricata.ts';
import { w3cFormat } from './w3c.ts';
import { windowsCsvFormat } from './windows/csv.ts';
import { windowsJsonFormat } from './windows/json.ts';
import { windowsXmlFormat } from './windows/xml.ts';
import { zeekFormat } from './zeek.ts';

export const MORE_FORMATS: Format[] = [
  evtxFormat,
  windowsXmlFormat,
  windowsJsonFormat,
  windowsCsvFormat,
  w3cFormat,
  zeekFormat,
  suricataFormat,
  cloudTrailFormat,
  cefFormat,
  leefFormat,
];
