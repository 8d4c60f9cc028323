import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

function noticeOf(folder: string): string {
  const manifest = readFileSync(join(folder, 'package.json'), 'utf8');
  const { name, version, license } = JSON.parse(manifest) as Partial<Record<string, string>>;
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), 'utf8').trim());
  return [`${name} ${version} (${license ?? 'see below'})`, ...texts].join('\n\n');
}

/**
 * Writes the licence of every package in a build. Vite's own `build.license` leaves out what only
 * workers import, so `collect` goes into their builds too.
 */
export function licenceNotices(): { collect: () => Plugin; write: Plugin } {
  const folders = new Set<string>();
  const collect = (): Plugin => ({
    name: 'collect-licences',
    renderChunk(_, { moduleIds }) {
      for (const id of moduleIds) {
        const folder = /^[^\0]*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(id)?.[0];
        if (folder && existsSync(join(folder, 'package.json'))) folders.add(folder);
      }
    },
  });
  const write: Plugin = {
    ...collect(),
    name: 'write-licences',
    generateBundle() {
      const notices = ['Windhover includes this software.', ...[...folders].sort().map(noticeOf)];
      const source = `${notices.join(`\n\n${'='.repeat(78)}\n\n`)}\n`;
      this.emitFile({ type: 'asset', fileName: 'third-party-licences.txt', source });
    },
  };
  return { collect, write };
}
