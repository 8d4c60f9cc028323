import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ensureChromium } from './browser.ts';
import { APP_FOLDER } from './server.ts';

export default function setUp() {
  if (!existsSync(join(APP_FOLDER, 'index.html')))
    throw new Error(`No app in ${APP_FOLDER}. Run "npm run build".`);
  ensureChromium();
}
