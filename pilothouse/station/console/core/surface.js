// A canvas that keeps to its size on the page, and is drawn on in CSS pixels.

const MOST_PIXEL_RATIO = 2;

export class Surface {
  width = 0;
  height = 0;

  constructor(canvas, resized) {
    this.canvas = canvas;
    this.context = canvas.getContext("2d");
    this.fontFamily = getComputedStyle(canvas).fontFamily;
    new ResizeObserver(([{ contentRect }]) => {
      if (!contentRect.width || !contentRect.height) return;
      [this.width, this.height] = [contentRect.width, contentRect.height];
      resized();
    }).observe(canvas);
  }

  /** Returns false while it has no size. */
  clear(color) {
    const { canvas, context, width, height } = this;
    if (!width) return false;
    const ratio = Math.min(MOST_PIXEL_RATIO, devicePixelRatio);
    const [wide, high] = [Math.round(width * ratio), Math.round(height * ratio)];
    if (canvas.width !== wide || canvas.height !== high)
      [canvas.width, canvas.height] = [wide, high];
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    context.fillStyle = color;
    context.fillRect(0, 0, width, height);
    context.lineJoin = "round";
    return true;
  }

  /** Fills and strokes the present path. */
  paint({ fill, stroke, width = 2, dash = [] }) {
    const { context } = this;
    if (fill) {
      context.fillStyle = fill;
      context.fill();
    }
    if (!stroke) return;
    context.strokeStyle = stroke;
    context.lineWidth = width;
    context.setLineDash(dash);
    context.stroke();
    context.setLineDash([]);
  }

  stroke(pixels, style) {
    this.context.beginPath();
    for (const [x, y] of pixels) this.context.lineTo(x, y);
    if (style.closed) this.context.closePath();
    this.paint(style);
  }

  text(words, [x, y], { color = "#0b1b2b", size = 14, align = "center", halo = true } = {}) {
    const { context } = this;
    context.font = `bold ${size}px ${this.fontFamily}`;
    [context.textAlign, context.textBaseline] = [align, "middle"];
    if (halo) {
      [context.strokeStyle, context.lineWidth] = ["#fff", 4];
      context.strokeText(words, x, y);
    }
    context.fillStyle = color;
    context.fillText(words, x, y);
  }
}
