import { SvelteMap } from 'svelte/reactivity';
import type { CollectorDefinition } from '../../../collectors/contract.ts';

export const BLANK_RECIPE = `# Records with the same key are one session, until it has been idle for this long.
key: [_host, _program, _pid]
idleTimeout: 5m
`;

export const BLANK_SCRIPT = `instance.PARSER.session = function () {
  const event = new Event(instance.CONFIG.protoEvt);
  event.setTaxKey('activity');
  event.add2EI('lines', this.retrieve().length - 1);
  this.send(event);
};

Record.prototype.parse = function () {
  if (this.fields.pid === undefined) return;
  const key = this.s_RV24 + ':' + this.fields.pid;
  let session = Session.get(key);
  if (!session) {
    session = new Session(key);
    session.addParser(instance.PARSER.session);
  }
  session.addWallTimer(instance.CONFIG.params.Session_Timeout);
  session.store(this);
};
`;

const draftsByCase: Record<string, SvelteMap<string, CollectorDefinition>> = {};

/** A case's edits that are not applied yet, by collector. They outlast a visit to another view. */
export const draftsOf = (caseId: string): SvelteMap<string, CollectorDefinition> =>
  (draftsByCase[caseId] ??= new SvelteMap());

const essence = ({ script, recipe, params = {}, isDisabled = false }: CollectorDefinition): string =>
  JSON.stringify([script, recipe, Object.entries(params).sort(), isDisabled]);

export const isSameDefinition = (a: CollectorDefinition, b: CollectorDefinition): boolean =>
  essence(a) === essence(b);
