// A drawing of the graph, to zoom and drag. Each layer is a few SVG paths however many arcs it has,
// which keeps thousands of vertices quick.
//
// A layer has a `style` (its CSS classes), perhaps a `legend`, and one of:
//   arrows: links, with a `width`;   blob: {vertices, links}, with a `pad`;
//   dots: vertices, perhaps `square`, with `label(v)`, `note(v)` and `tip(v)`;
//   tags: {link, text}, each written on the middle of its link.

const MOST_LABELS = 150; // vertices in view
const WIDEST_PAD = 22;
const BUTTON_ROOM = 46; // above the drawing
const [MOUSE_REACH, FINGER_REACH] = [8, 24]; // how far from a vertex it still gets named
const at = ([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`;

class GraphMap {
  constructor(description) {
    this.canvas = svg("svg", { role: "img", "aria-label": description });
    this.tip = html("div", { class: "tip" });
    this.ring = svg("circle", { class: "ring" });
    this.legend = html("div", { class: "legend" });
    const zoom = html("div", { class: "zoom" },
      button("+", () => this.zoom(1.6), { "aria-label": "Zoom in" }),
      button("−", () => this.zoom(1 / 1.6), { "aria-label": "Zoom out" }),
      button("Fit", () => this.frame(this.home)));
    this.element = html("div", { class: isLarge ? "map large" : "map" }, this.canvas, zoom, this.tip, this.legend);
    const [width, height] = [0, 1].map((axis) => extremes(scene.points.map((point) => point[axis]))[1]);
    this.element.style.setProperty("--shape", Math.min(2, height / (width || 1)));
    this.layers = [];
    this.hidden = new Set();
    this.visible = [];
    this.spot = (vertex) => scene.points[vertex];
    this.frame([...range(0, scene.n), ...scene.added]);
    this.listen();
  }

  listen() {
    const canvas = this.canvas;
    const pointer = (event) => {
      const box = canvas.getBoundingClientRect();
      return [event.clientX - box.left, event.clientY - box.top];
    };
    let held = null;
    canvas.addEventListener("pointerdown", (event) => {
      held = pointer(event);
      this.describe(held, event.pointerType === "mouse" ? MOUSE_REACH : FINGER_REACH);
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("lostpointercapture", () => (held = null));
    // A finger leaves as soon as it is lifted, and the name that it asked for must stay.
    canvas.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && this.name(null));
    canvas.addEventListener("pointermove", (event) => {
      const now = pointer(event);
      if (!held) return this.describe(now, MOUSE_REACH);
      this.centre = [this.centre[0] - (now[0] - held[0]) / this.scale, this.centre[1] + (now[1] - held[1]) / this.scale];
      held = now;
      return this.drawSoon();
    });
    canvas.addEventListener("dblclick", (event) => this.zoom(2, pointer(event)));
    canvas.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return; // the plain wheel still scrolls the page
      event.preventDefault();
      this.zoom(Math.exp(-Math.max(-50, Math.min(50, event.deltaY)) / 150), pointer(event));
    }, { passive: false });
    new ResizeObserver(() => (canvas.clientWidth !== this.width || canvas.clientHeight !== this.height) && this.draw()).observe(canvas);
  }

  // Bring these vertices into view, and return to them on "Fit".
  frame(vertices) {
    this.home = vertices;
    this.visit(vertices);
  }

  visit(vertices) {
    const points = vertices.flatMap((vertex) => [scene.points[vertex], this.spot(vertex)]);
    const box = [0, 1].map((axis) => extremes(points.map((point) => point[axis])));
    this.framed = vertices;
    this.centre = box.map(([low, high]) => (low + high) / 2);
    this.extent = box.map(([low, high]) => Math.max(high - low, 1e-4));
    this.magnification = 1;
    this.drawSoon();
  }

  zoom(factor, [x, y] = [this.width / 2, (this.height + this.inset) / 2]) {
    const shift = (1 - 1 / factor) / this.scale;
    this.centre = [this.centre[0] + (x - this.width / 2) * shift, this.centre[1] - (y - (this.height + this.inset) / 2) * shift];
    this.magnification *= factor;
    this.draw();
  }

  show(layers) {
    this.layers = layers.filter((layer) => layer && (layer.arrows ?? layer.dots ?? layer.tags ?? layer.blob.vertices).length);
    const named = new Map(this.layers.filter((layer) => layer.legend).map((layer) => [layer.legend, layer]));
    fill(this.legend, [...named.values()].map((layer) => this.legendEntry(layer)));
    this.name(null);
    this.draw();
  }

  legendEntry(layer) {
    let sample = svg("path", { class: "line", d: "M2 7H22", "stroke-width": Math.min(layer.width ?? 0, 5) });
    if (layer.blob) sample = svg("path", { class: "blob", d: "M7 7H17", "stroke-width": 13 });
    if (layer.dots) sample = svg("path", { class: "dots", d: marker([12, 7], 5.5, layer.square), "stroke-width": 1.5 });
    const entry = button([svg("svg", { class: layer.style }, sample), math(layer.legend)], () => {
      if (!this.hidden.delete(layer.legend)) this.hidden.add(layer.legend);
      entry.setAttribute("aria-pressed", !this.hidden.has(layer.legend));
      this.draw();
    }, { "aria-pressed": !this.hidden.has(layer.legend), title: "Show or hide" });
    return entry;
  }

  drawSoon() {
    this.pending ??= requestAnimationFrame(() => this.draw());
  }

  project([x, y]) {
    return [this.width / 2 + (x - this.centre[0]) * this.scale, (this.height + this.inset) / 2 - (y - this.centre[1]) * this.scale];
  }

  inView([x, y], margin = 0) {
    return x > -margin && y > -margin && x < this.width + margin && y < this.height + margin;
  }

  draw() {
    cancelAnimationFrame(this.pending);
    this.pending = null;
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    if (!this.width) return;
    const margin = this.framed.length > MOST_LABELS ? 30 : Math.min(110, this.width / 6);
    this.inset = Math.max(0, BUTTON_ROOM - margin / 2);
    this.scale = this.magnification * Math.min((this.width - margin) / this.extent[0], (this.height - margin - this.inset) / this.extent[1]);

    // Marks shrink as more vertices come into view.
    const marked = this.layers.flatMap((layer) => layer.dots ?? []);
    const shown = marked.map((vertex) => this.project(scene.points[vertex])).filter((point) => this.inView(point));
    const crowd = shown.length;
    const spacing = Math.sqrt((this.width * this.height) / Math.max(crowd, 1));
    this.radius = Math.max(0.7, Math.min(13, spacing / (crowd > 1000 ? 20 : crowd > 25 ? 13 : 9)));
    // Neighbours share the room between them, so that disjoint sets do not overlap.
    const room = crowd <= MOST_LABELS ? closeDistance(shown) / 2 : Infinity;
    this.radius = Math.min(this.radius, Math.max(6, 0.5 * room));
    this.padding = Math.max(0.15, Math.min(1, 0.1 + this.radius / 9, (room - this.radius - 2) / WIDEST_PAD));
    this.thickness = Math.max(0.4, Math.min(1, this.radius / 9));
    this.labelled = crowd <= MOST_LABELS;
    this.visible = [];
    this.captions = [];
    fill(this.canvas, this.layers.filter((layer) => !this.hidden.has(layer.legend)).map((layer) => {
      const marks = layer.arrows ? this.arrows(layer) : layer.blob ? this.blob(layer) : layer.tags ? this.tags(layer) : this.dots(layer);
      return svg("g", { class: layer.style }, marks);
    }), this.uncluttered(), this.ring);
    this.name(this.visible.find(({ vertex, layer }) => vertex === this.named?.vertex && layer === this.named.layer));
  }

  // The captions of the upper layers go first. One that would cover another is left to the tip.
  uncluttered() {
    const placed = [];
    for (const caption of this.captions.reverse()) {
      const half = 3.6 * caption.text.length;
      caption.x = Math.max(half, Math.min(this.width - half, caption.x));
      const covers = (other) => Math.abs(other.y - caption.y) < 12
        && Math.abs(other.x - caption.x) < 3.8 * (other.text.length + caption.text.length) + 2;
      if (!placed.some(covers)) placed.push(caption);
    }
    return placed.map(({ style, x, y, text }) => svg("text", { class: style, x, y }, text));
  }

  arrows({ arrows, width, heads = true, bend = 0.1 }) {
    const stroke = width * this.thickness;
    const size = 4 + 2.2 * stroke;
    let [lines, tips] = ["", ""];
    for (const [tail, head] of arrows) {
      const [from, to] = [this.project(this.spot(tail)), this.project(this.spot(head))];
      const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
      if (!length || !(this.inView(from, length) && this.inView(to, length))) continue;
      // Each arc bows to its right, so that it and its reverse stay apart.
      const bow = Math.min(bend * length, 300 * bend);
      const control = [
        (from[0] + to[0]) / 2 - ((to[1] - from[1]) / length) * bow,
        (from[1] + to[1]) / 2 + ((to[0] - from[0]) / length) * bow,
      ];
      if (!heads || this.radius < 2 || length < 2 * (this.radius + size) + 4) {
        lines += `M${at(from)}Q${at(control)} ${at(to)}`;
        continue;
      }
      const reach = Math.hypot(to[0] - control[0], to[1] - control[1]);
      const [dx, dy] = [(to[0] - control[0]) / reach, (to[1] - control[1]) / reach];
      const back = (along, across) => [to[0] - dx * along - dy * across, to[1] - dy * along + dx * across];
      const [point, base] = [this.radius + 1, this.radius + 1 + size];
      lines += `M${at(from)}Q${at(control)} ${at(back(base - 1, 0))}`;
      tips += `M${at(back(point, 0))}L${at(back(base, size * 0.42))}L${at(back(base, -size * 0.42))}Z`;
    }
    return [svg("path", { class: "line", d: lines, "stroke-width": stroke }), svg("path", { class: "heads", d: tips })];
  }

  blob({ blob, pad, edge = 0, uncontracted = false }) {
    const place = (vertex) => at(this.project(uncontracted ? scene.points[vertex] : this.spot(vertex)));
    const d = blob.vertices.map((vertex) => `M${place(vertex)}h.01`).join("")
      + blob.links.map(([tail, head]) => `M${place(tail)}L${place(head)}`).join("");
    return svg("path", { class: "blob", d, "stroke-width": 2 * (this.radius + pad * this.padding + edge * this.thickness) });
  }

  // A tag without room waits until the reader zooms in.
  tags({ tags }) {
    for (const { link, text } of tags) {
      const [from, to] = link.map((vertex) => this.project(this.spot(vertex)));
      const [x, y] = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
      const roomy = Math.hypot(to[0] - from[0], to[1] - from[1]) > 2 * this.radius + 5 * text.length;
      if (this.labelled && roomy && this.inView([x, y])) this.captions.push({ style: "tag", x, y, text });
    }
    return null;
  }

  dots(layer) {
    const { label = (vertex) => scene.labels[vertex], note = () => null, square = false } = layer;
    const radius = Math.max(this.radius * (layer.size ?? 1), layer.least ?? 0);
    const texts = [];
    let d = "";
    for (const vertex of layer.dots) {
      const [x, y] = this.project(layer.uncontracted ? scene.points[vertex] : this.spot(vertex));
      if (!this.inView([x, y], radius)) continue;
      d += marker([x, y], radius, square);
      this.visible.push({ x, y, vertex, layer });
      if (!label || (!this.labelled && !layer.least)) continue;
      const name = label(vertex);
      const fits = name.length <= 2 && radius >= 5 + 3 * name.length;
      if (fits) texts.push(svg("text", { class: "inside", x, y }, name));
      else this.captions.push({ style: "beside", x, y: y - radius - 8, text: shortened(name, this.width > 500 && layer.dots.length <= 30 ? 30 : 16) });
      if ((radius >= 8 || layer.least) && note(vertex)) {
        this.captions.push({ style: "note", x, y: y + radius + 10, text: note(vertex) });
      }
    }
    return [svg("path", { class: "dots", d, "stroke-width": 1.6 * this.thickness }), texts];
  }

  describe([x, y], reach) {
    let [nearest, least] = [null, this.radius + reach];
    for (const mark of this.visible) {
      const distance = Math.hypot(mark.x - x, mark.y - y);
      if (distance <= least) [nearest, least] = [mark, distance];
    }
    this.name(nearest);
  }

  // Ring this mark, and give its whole name.
  name(mark) {
    this.named = mark;
    fill(this.tip, mark && (mark.layer.tip ?? vertexTip)(mark.vertex));
    filled(this.ring, { cx: mark?.x ?? 0, cy: mark?.y ?? 0, r: mark ? this.radius + 4 : 0 }, []);
  }
}

// Names that begin alike often differ at the end, so the middle gives way.
function shortened(text, most) {
  const letters = [...text];
  const tail = Math.floor(most / 3);
  return letters.length > most ? [...letters.slice(0, most - tail - 1), "…", ...letters.slice(-tail)].join("") : text;
}

// The distance to the nearest other point that nine in ten points keep.
function closeDistance(points) {
  const nearest = points.map(([x, y]) => Math.min(...points.map(([u, v]) => Math.hypot(u - x, v - y) || Infinity)));
  return nearest.sort((a, b) => a - b)[Math.floor(points.length / 10)] ?? Infinity;
}

function marker([x, y], radius, square) {
  const [r, d] = [radius.toFixed(1), (2 * radius.toFixed(1)).toFixed(1)];
  if (square) return `M${at([x - radius, y - radius])}h${d}v${d}h-${d}Z`;
  return `M${at([x - radius, y])}a${r} ${r} 0 1 0 ${d} 0a${r} ${r} 0 1 0 -${d} 0`;
}
