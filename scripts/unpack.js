// This stands at the end of the single file. It unpacks the app and starts it.
void (async () => {
  // The app saves copies of this file, so it needs the page as it was before anything changed it.
  const template = `<!doctype html>\n${document.documentElement.outerHTML}`;
  const packed = atob(document.getElementById('pack').textContent);
  const bytes = new Uint8Array(packed.length).map((_, index) => packed.charCodeAt(index));
  const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'));
  const { style, texts, pictures } = await new Response(inflated).json();
  const addresses = { ...pictures };
  for (const [name, text] of Object.entries(texts)) {
    const type = `text/${name.endsWith('.js') ? 'javascript' : 'plain'};charset=utf-8`;
    addresses[name] = URL.createObjectURL(new Blob([text], { type }));
  }
  globalThis.packedApp = { template, addresses };
  document.head.append(
    Object.assign(document.createElement('style'), { textContent: style }),
    Object.assign(document.createElement('script'), { src: addresses['app.js'] }),
  );
})();
