// A bridge's long section, from the description that reports/drawings/long_section.py gives. It needs no other script.
// `new LongSection(element, words)` takes those of `section_words`. `show` takes a bridge of `unpack`, and `goTo` its pier.
const LongSection = (() => {
  const [WIDTH, MARGIN, ROW, LINE, PIXELS_PER_MM] = [1200, 104, 17, 11, 2.6];
  const TONES = ["#efe3c4", "#d9e4c5", "#e9d0b8", "#cfdfe3", "#f0dcdc", "#dcd6e8", "#e2e0b4", "#c9d8c9", "#e0cbb0", "#c5d0e2", "#e6d2e0", "#bfd6d2"];
  const [INK, SOFT, RULE, EARTH] = ["#1d2833", "#5b6875", "#d5dce3", "#7a5230"];
  const COLOURS = { pass: "#1b7a5a", fail: "#b8341f", incomplete: "#b87d12", null: "#566b80" };

  function made(node, attributes, children) {
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    for (const child of children.flat(3)) node.append(child);
    return node;
  }
  const tag = (name, attributes, ...children) => made(document.createElement(name), attributes, children);
  const shape = (name, attributes, ...children) => made(document.createElementNS("http://www.w3.org/2000/svg", name), attributes, children);
  const path = (d, stroke, more = {}) => shape("path", { d, stroke, fill: "none", ...more });
  const text = (x, y, content, anchor = "middle", colour = INK, size = 11) =>
    shape("text", { x, y, "text-anchor": anchor, style: `font-size: ${size}px; fill: ${colour}` }, content);
  const filled = (sentence, fields) => sentence.replace(/{(\w+)}/g, (_, name) => fields[name]);
  const range = (values) => values.reduce(([low, high], v) => [Math.min(low, v), Math.max(high, v)], [Infinity, -Infinity]);
  const levelsOf = (pier) => [pier.ground, pier.base + pier.cap[2], pier.collar, pier.tips[0], pier.collar - Math.max(...pier.depths)];
  const levelsText = (levels) => levels.map((level) => level.toFixed(3)).join(" ~ ");
  // The ground is level across each foundation, as the calculation takes it.
  const groundLine = (piers, x, y) => path(
    `M${piers.flatMap((pier) => pier.edges.map((edge) => `${x(pier.station + edge).toFixed(1)} ${y(pier.ground).toFixed(1)}`)).join("L")}`, EARTH, { "stroke-width": 1.2 });

  return class {
    static async unpack(packed) {
      const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
      const bridges = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
      const byPier = (columns) => columns.pier.map((_, n) => Object.fromEntries(Object.keys(columns).map((name) => [name, columns[name][n]])));
      return bridges.map((bridge) => ({ ...bridge, piers: byPier(bridge.piers) }));
    }

    constructor(element, words, onPick = null) {
      Object.assign(this, { words, onPick, tones: new Map() });
      this.strip = shape("svg", { viewBox: `0 0 ${WIDTH} 84`, class: "strip", style: "width: 100%; cursor: pointer" });
      this.sheet = shape("svg", { class: "sheet", role: "img", "aria-label": words.heading, style: "width: 100%; max-height: 92vh" });
      [this.previous, this.next] = [words.previous, words.next].map((name) => tag("button", { type: "button" }, name));
      this.notes = tag("p", { class: "soft" });
      this.previous.onclick = () => this.draw(this.bridge.piers.findIndex((_, first) => this.fitting(first) >= this.first));
      this.next.onclick = () => this.draw(this.fitting(this.first));
      element.replaceChildren(this.strip, this.sheet, tag("div", { class: "controls pager" }, this.previous, this.next, words.overview), this.notes);
    }

    show(bridge) {
      const { piers } = (this.bridge = bridge), [low, high] = range(piers.flatMap((pier) => [pier.ground, pier.base, pier.tips[0]]));
      const [start, end] = [piers[0].station - 20, piers[piers.length - 1].station + 20];
      const x = (this.along = (station) => (WIDTH * (station - start)) / (end - start)), y = (level) => 6 + (72 * (high - level)) / (high - low || 1);
      // The piers that do not pass are drawn last, so that no neighbour hides them.
      const sticks = [null, "pass", "incomplete", "fail"].map((status) => path(
        piers.filter((pier) => pier.status === status).map((pier) => `M${x(pier.station).toFixed(1)} ${y(pier.base).toFixed(0)}V${y(pier.tips[0]).toFixed(0)}`).join(""),
        COLOURS[status], { "stroke-width": piers.length < 150 ? 3 : status === "fail" ? 1.5 : 0.7 }));
      this.window = shape("rect", { y: 1, height: 82, fill: "#1f5fa822", stroke: "#1f5fa8" });
      this.strip.replaceChildren(...sticks, groundLine(piers, x, y), this.window);
      this.strip.onclick = (event) => {
        const box = this.strip.getBoundingClientRect(), away = (pier) => Math.abs(x(pier.station) - (WIDTH * (event.clientX - box.left)) / box.width);
        this.goTo(piers.reduce((nearest, pier) => (away(pier) < away(nearest) ? pier : nearest)));
      };
      const notes = ["units", "ground", piers.some((pier) => pier.cap[2] === null) && "caps", !bridge.to_scale && "even"];
      this.notes.textContent = notes.filter(Boolean).map((name) => this.words[`note_${name}`]).join(" ");
      this.draw(0);
    }

    goTo(pier) {
      const place = this.bridge.piers.indexOf(pier), first = [place - 2, place - 1, place].find((n) => n >= 0 && this.fitting(n) > place);
      this.draw(first);
    }

    get pixels() { return (1000 * PIXELS_PER_MM) / this.bridge.scale; }

    // The index after the last pier of a sheet that starts at `first`.
    fitting(first) {
      const { piers } = this.bridge, end = piers[first].station + piers[first].edges[0] + (WIDTH - MARGIN - 130) / this.pixels;
      let after = first + 1;
      while (after < piers.length && piers[after].station + piers[after].edges[1] <= end) after++;
      return after;
    }

    draw(first) {
      const { bridge, words, pixels } = this, after = this.fitting((this.first = first)), piers = bridge.piers.slice(first, after);
      const [low, high] = range(piers.flatMap(levelsOf)), start = piers[0].station + piers[0].edges[0];
      const x = (station) => MARGIN + 40 + (station - start) * pixels, y = (level) => 54 + (high - level) * pixels;
      const rows = [...words.rows, ...(piers[0].status ? [words.row_status] : [])], table = y(low) + 24, step = bridge.scale / 50;
      const marks = Array.from({ length: Math.floor(high / step) - Math.ceil(low / step) + 1 }, (_, n) => step * (Math.ceil(low / step) + n));
      this.sheet.replaceChildren();
      made(this.sheet, { viewBox: `0 0 ${WIDTH} ${table + ROW * rows.length + 2}` }, [
        text(0, 14, filled(words.title, bridge).trim(), "start", INK, 14), text(MARGIN - 6, 40, words.level, "end", SOFT),
        marks.map((level) => [path(`M${MARGIN} ${y(level)}H${WIDTH}`, RULE, { "stroke-width": 0.5 }), text(MARGIN - 6, y(level) + 4, String(level), "end", SOFT)]),
        piers.map((pier) => this.log(pier, x, y)),
        shape("svg", { x: MARGIN, width: WIDTH - MARGIN }, groundLine(bridge.piers.slice(Math.max(first - 1, 0), after + 1), (station) => x(station) - MARGIN, y)),
        rows.map((name, row) => [path(`M0 ${table + ROW * row}H${WIDTH}`, RULE), text(MARGIN - 6, table + ROW * row + 12.5, name, "end", SOFT)]),
        piers.map((pier) => this.foundation(pier, x, y, table)),
      ]);
      const [left, right] = [piers[0], piers[piers.length - 1]].map((pier) => this.along(pier.station));
      made(this.window, { x: left - 4, width: right - left + 8 }, []);
      [this.previous.disabled, this.next.disabled] = [first === 0, after === bridge.piers.length];
    }

    log(pier, x, y) {
      const left = x(pier.station + pier.edges[0]) - 4, hole = x(pier.station + pier.edges[1]) + 5;
      const name = pier.holes > 1 ? filled(this.words.hole_of, pier) : pier.hole;
      let [top, written] = [y(pier.collar), y(pier.collar)];
      const layers = pier.strata.map((stratum, n) => {
        const level = pier.collar - pier.depths[n];
        if (!this.tones.has(stratum)) this.tones.set(stratum, TONES[this.tones.size % TONES.length]);
        const band = { y: top, height: y(level) - top }, isCut = !pier.log_ends && n === pier.strata.length - 1;
        [top, written] = [y(level), Math.max(y(level) - 2, written + LINE)];
        return [
          shape("rect", { ...band, x: left, width: hole - left, fill: this.tones.get(stratum) }),
          shape("rect", { ...band, x: hole, width: 5, fill: pier.rock[n] ? SOFT : this.tones.get(stratum), stroke: SOFT, "stroke-width": 0.6 }),
          text(hole + 8, written, `${stratum} ${isCut ? "" : level.toFixed(2)}`, "start", SOFT, 10),
        ];
      });
      return [text(hole, y(pier.collar) - 4, `${name} ${pier.collar.toFixed(2)}`, "start", SOFT, 10), layers].flat(2);
    }

    foundation(pier, x, y, table) {
      const at = (offset) => x(pier.station + offset), colour = COLOURS[pier.status], [left, right, thickness] = pier.cap;
      const members = pier.members.map(([x0, y0, x1, y1, size, isColumn]) => path(
        `M${at(x0 - size / 2)} ${y(pier.base - y0)}H${at(x0 + size / 2)}L${at(x1 + size / 2)} ${y(pier.base - y1)}H${at(x1 - size / 2)}z`,
        colour, { fill: isColumn ? "#fff" : colour, "fill-opacity": 0.45, class: isColumn ? "column" : "pile" }));
      const cap = path(`M${at(left)} ${y(pier.base)}H${at(right)}V${y(pier.base + thickness)}H${at(left)}z`, colour, { fill: "#fff", "stroke-width": 1.5 });
      const top = Math.min(...levelsOf(pier).map(y)) - 16, cells = [
        pier.pier, pier.chainage, ...[[pier.ground], pier.heads, pier.tips].map(levelsText), pier.piles, pier.length, pier.bearing, this.words[pier.status] ?? ""];
      const group = shape("g", { "data-pier": pier.pier, "data-status": pier.status ?? "", style: this.onPick ? "cursor: pointer" : "" },
        path(`M${at(0)} ${top}V${y(pier.base)}`, SOFT, { "stroke-dasharray": "6 2 1 2", "stroke-width": 0.6 }), text(at(0), top - 3, pier.pier, "middle", colour, 12), members, cap,
        cells.map((cell, row) => text(at(0), table + ROW * row + 12.5, cell, "middle", row === cells.length - 1 ? colour : INK)));
      return Object.assign(group, { onclick: () => this.onPick?.(this.bridge, pier) });
    }
  };
})();
