import { isTimeZone } from './time.ts';

export type Theme = 'light' | 'dark';

const THEME_KEY = 'windhover.theme';
const ZONE_KEY = 'windhover.zone';

// A browser that blocks storage throws on any use of it. The choice then lasts until the tab closes.
function recall(key: string): string {
  try {
    return localStorage.getItem(key) ?? '';
  } catch {
    return '';
  }
}

function remember(key: string, value: string): void {
  try {
    localStorage.setItem(key, value);
  } catch {
    // See above.
  }
}

/** How this browser shows every case. */
class Preferences {
  theme = $state<Theme>('light');
  /** The IANA zone in which times are shown. */
  zone = $state('UTC');

  start(): void {
    const system = matchMedia('(prefers-color-scheme: dark)');
    const follow = (): void => {
      const chosen = recall(THEME_KEY);
      this.show((chosen ? chosen === 'dark' : system.matches) ? 'dark' : 'light');
    };
    system.addEventListener('change', follow);
    follow();
    const zone = recall(ZONE_KEY);
    if (isTimeZone(zone)) this.zone = zone;
  }

  setTheme(theme: Theme): void {
    remember(THEME_KEY, theme);
    this.show(theme);
  }

  setZone(zone: string): void {
    remember(ZONE_KEY, zone);
    this.zone = zone;
  }

  private show(theme: Theme): void {
    // The attribute goes first, so that a canvas which redraws on `theme` reads the new colours.
    document.documentElement.dataset.theme = theme;
    this.theme = theme;
  }
}

export const preferences = new Preferences();
