import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Runs a native tool with a fresh home folder. Gives undefined when it is not installed. */
export function runPeer([command, ...args]) {
  const home = mkdtempSync(join(tmpdir(), 'windhover-peer-'));
  const outputPath = join(home, 'output');
  const output = openSync(outputPath, 'w');
  try {
    const env = { ...process.env, HOME: home, PATH: `${process.env.PATH}:/usr/sbin:/sbin` };
    const start = performance.now();
    const { error, status, stderr } = spawnSync(command, args, { env, stdio: ['ignore', output, 'pipe'] });
    const seconds = (performance.now() - start) / 1000;
    if (error?.code === 'ENOENT') return undefined;
    if (status !== 0) throw new Error(`${command} failed: ${error?.message ?? stderr}`);
    return { seconds, stdout: readFileSync(outputPath, 'latin1') };
  } finally {
    closeSync(output);
    rmSync(home, { recursive: true });
  }
}
