import type { HuntSession } from '../hunt-session.ts';

export class CollectorsApi {
  constructor(readonly hunt: HuntSession) {}
}
