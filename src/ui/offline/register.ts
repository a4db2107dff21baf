// After the page has loaded, so that storing the rest of it does not compete with the first paint.
addEventListener('load', () => {
  // Plain http and some private windows have no service workers. The page then works online only.
  navigator.serviceWorker?.register('./offline.js').catch(() => undefined);
});
