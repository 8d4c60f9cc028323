import { defaultAttribute } from '../../entities/identity.ts';
import { readEntity, type Entity } from '../../exchange/ways-out/entities.ts';
import type { Store } from '../../store/store.ts';

/** An entity as a list or a graph names it. */
export interface EntitySummary {
  id: number;
  type: string;
  label: string;
}

const MAX_LABEL_CHARACTERS = 300;

function textOf(entity: Entity, name: string): string {
  const value = entity.attributes.get(name);
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}

function endpoint(store: Store, traffic: Entity, side: 'src' | 'dst'): string {
  const id = traffic.attributes.get(`${side}_ref`);
  const address = typeof id === 'number' ? textOf(readEntity(store, id), 'value') : '?';
  const port = textOf(traffic, `${side}_port`);
  return port ? `${address.includes(':') ? `[${address}]` : address}:${port}` : address;
}

function wordsOf(store: Store, entity: Entity): string[] {
  const text = (name: string): string => textOf(entity, name);
  switch (entity.type) {
    case 'process':
      return [text('name'), text('pid') && `(pid ${text('pid')})`];
    case 'network-traffic':
      return [endpoint(store, entity, 'src'), '→', endpoint(store, entity, 'dst')];
    case 'x-oca-event':
      return [text('action') || `${text('provider')} ${text('code')}`.trim(), text('outcome')];
    case 'x-session':
      return [text('collector'), text('key')];
    case 'user-account':
      return text('account_login') ? [text('account_login')] : ['user', text('user_id')];
    case 'email-message':
      return [text('subject')];
    default:
      return [text(defaultAttribute(entity.type)) || text('name')];
  }
}

export function summaryOf(store: Store, entity: Entity): EntitySummary {
  const label = wordsOf(store, entity).filter(Boolean).join(' ') || entity.type;
  return {
    id: entity.id,
    type: entity.type,
    label: label.length > MAX_LABEL_CHARACTERS ? `${label.slice(0, MAX_LABEL_CHARACTERS)}…` : label,
  };
}

export const summaryById = (store: Store, id: number): EntitySummary =>
  summaryOf(store, readEntity(store, id));
