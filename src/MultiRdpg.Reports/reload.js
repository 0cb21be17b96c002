// Reloads the page, but never while its reader is typing, selecting, tabbing through it or has opened a part of it.
let inUse = false;
addEventListener('input', () => inUse = true);
addEventListener('click', event => inUse ||= event.target.closest('summary') !== null);
setInterval(() => {
  const busy = inUse || document.activeElement !== document.body || !getSelection().isCollapsed;
  document.querySelector('.paused').hidden = !busy;
  if (!busy && location.protocol !== 'file:') location.reload();
}, 30000);
