import type { Attributes } from '../entities/log-event.ts';
import type { AnalyticsHost } from './apply-contract.ts';
import type { Value } from './output.ts';

/** What the language needs from the rest of a hunt. A rejection's message is shown to the user. */
export interface HuntflowHost {
  /** Reads a file of the case by its base name: what SAVE wrote first, then the sources. */
  loadTable(path: string): Promise<{ name: string; items: (Attributes | string)[] }>;
  /** Gives the name of the file written. */
  saveTable(path: string, columns: string[], rows: Value[][]): Promise<string>;
  fileNames(): string[];
  /** Loads a program's own data source and gives its source ids; undefined for another scheme. */
  fetchSource?(uri: string): Promise<number[] | undefined>;
  sourceSchemes(): string[];
  analytics: AnalyticsHost;
}
