// A frame that is sandboxed without allow-same-origin loads no module and starts no worker. A plain script can still say so.
if (window.origin === 'null' && location.protocol !== 'file:') {
  const message = document.getElementById('sandboxed');
  message.querySelector('a').href = location.pathname + location.hash;
  message.hidden = false;
  document.getElementById('not-loaded').remove();
  for (const root of [document.documentElement, message.parentElement]) root.dataset.solve = 'failed';
}
