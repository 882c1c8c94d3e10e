/** Tells every tab, this one too, that IndexedDB has changed. */

const CHANNEL = "firewriter-kept";

export function announce(): void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.postMessage(null);
  channel.close();
}

export function onAnnouncement(listener: () => void): void {
  new BroadcastChannel(CHANNEL).onmessage = listener;
}
