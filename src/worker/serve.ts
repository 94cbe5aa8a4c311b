import { expose } from 'comlink';

/** Offers a service to the page. The worker holds a lock in its own name for as long as it lives, so the page can tell when it dies. */
export function serve(service: object): void {
  const { name, navigator, postMessage } = globalThis as unknown as Worker & {
    name: string;
    navigator: Partial<Navigator>;
  };
  expose(service);
  void navigator.locks?.request(name, () => {
    postMessage('alive');
    return new Promise(() => {});
  });
}
