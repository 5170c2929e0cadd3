/** Tabs of this page share its storage, so each tells the others what it has written and what it is solving. */

/** The id of an entry, or else the scene in the editor. */
export type Written = { id: string } | 'draft';

const channel = new BroadcastChannel('crumple');

export const tellOtherTabs = (written: Written) => channel.postMessage(written);

export function listenToOtherTabs(listener: (written: Written) => void): void {
  channel.onmessage = ({ data }) => listener(data);
}

/** Until the function that it gives is called, or the tab is gone. A page with no locks cannot solve, or cannot store. */
export function claim(id: string): () => void {
  let release!: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  navigator.locks?.request(`crumple ${id}`, () => released).catch(() => {});
  return release;
}

export async function isClaimed(id: string): Promise<boolean> {
  const { held = [] } = (await navigator.locks?.query().catch(() => undefined)) ?? {};
  return held.some(({ name }) => name === `crumple ${id}`);
}
