// Zooms a drawn tree by pinch or Ctrl and the wheel. Every size in it is in ems.

const [LEAST, MOST] = [0.25, 2];

export function mountZoom(scroller, root) {
  let zoom = 1;

  function zoomBy(factor, x = 0, y = scroller.clientHeight / 2) {
    const change = Math.max(LEAST, Math.min(MOST, zoom * factor)) / zoom;
    const [left, top] = [
      (scroller.scrollLeft + x) * change - x,
      (scroller.scrollTop + y) * change - y,
    ];
    zoom *= change;
    root.style.fontSize = `${zoom}em`;
    scroller.scrollTo(left, top);
  }

  function zoomAbout(factor, clientX, clientY) {
    const { left, top } = scroller.getBoundingClientRect();
    zoomBy(factor, clientX - left, clientY - top);
  }

  const spread = ([a, b]) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) || 1;
  let lastSpread = 1;
  const listen = (name, heard) => scroller.addEventListener(name, heard, { passive: false });
  listen("touchstart", ({ touches }) => touches.length === 2 && (lastSpread = spread(touches)));
  listen("touchmove", (event) => {
    if (event.touches.length !== 2) return;
    if (event.cancelable) event.preventDefault();
    const [a, b] = event.touches;
    zoomAbout(
      spread([a, b]) / lastSpread,
      (a.clientX + b.clientX) / 2,
      (a.clientY + b.clientY) / 2,
    );
    lastSpread = spread([a, b]);
  });
  listen("wheel", (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoomAbout(Math.exp(-event.deltaY / 400), event.clientX, event.clientY);
  });
  return zoomBy;
}
