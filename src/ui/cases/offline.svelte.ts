declare global {
  interface Window {
    launchQueue?: { setConsumer(consumer: (launch: { files: FileSystemFileHandle[] }) => void): void };
  }
}

/** The service worker as the page sees it. */
class Offline {
  /** Every part of the app is cached. */
  isReady = $state(false);
  hasUpdate = $state(false);
  private registration: ServiceWorkerRegistration | undefined;

  async start(): Promise<void> {
    if (!import.meta.env.PROD) return;
    try {
      const container = navigator.serviceWorker;
      const registration = await container.register('./service-worker.js', { updateViaCache: 'none' });
      this.registration = registration;
      const watch = (worker: ServiceWorker | null): void => {
        const look = (): void => {
          if (worker?.state === 'installed' && registration.active) this.hasUpdate = true;
        };
        worker?.addEventListener('statechange', look);
        look();
      };
      watch(registration.installing ?? registration.waiting);
      registration.addEventListener('updatefound', () => watch(registration.installing));
      (await container.ready).active?.postMessage('started');
      this.isReady = true;
    } catch {
      // Private windows and plain HTTP have no service workers. The storage dialog says so.
    }
  }

  /** Reloads this tab into the new release. Other tabs keep the one that they have. */
  update(): void {
    const waiting = this.registration?.waiting;
    if (!waiting) return location.reload();
    navigator.serviceWorker.addEventListener('controllerchange', () => location.reload());
    waiting.postMessage('activate');
  }
}

export const offline = new Offline();

/** Files that the operating system opens with the installed app. */
export function onLaunchWithFiles(open: (files: File[]) => Promise<unknown>): void {
  window.launchQueue?.setConsumer(({ files }) => {
    if (files.length > 0) void Promise.all(files.map((handle) => handle.getFile())).then(open);
  });
}
