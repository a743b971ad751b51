"use strict";
const graph = JSON.parse(document.getElementById("data").textContent);
const [canvas, lines, detail, search] = ["canvas", "edges", "detail", "search"].map((id) => document.getElementById(id));
const [WIDTH, HEIGHT, COLUMN, ROW, MARGIN, MOST_SHOWN] = [200, 44, 260, 56, 16, 2000];
const BACKLINKS = { owns: "owned by", depends_on: "awaited by", uses: "used by", opened: "opened by", signals: "has" };
const TONES = { Healthy: "good", Complete: "good", Progressing: "busy", Starting: "busy", Open: "busy", Fading: "busy", Ongoing: "bad" };

const nodes = new Map(graph.nodes.map((node) => [node.id, { ...node, links: [] }]));
for (const edge of graph.edges) {
  nodes.get(edge.source).links.push({ phrase: edge.relation.replace("_", " "), node: nodes.get(edge.target) });
  nodes.get(edge.target).links.push({ phrase: BACKLINKS[edge.relation], node: nodes.get(edge.source) });
}
const sort = (node) => node.meta.kind ?? node.entity_type.replace("_", " ");
const condition = (node) => node.meta.health ?? node.meta.state ?? "";
const severalSectors = Object.keys(graph.stats.nodes_by_sector).length > 1;

function add(parent, tag, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

// Left to right as work flows: what is watched, who watches, what they make, and the issues.
function columnOf(node) {
  if (node.entity_type === "resource") return node.meta.kind === "IssueSet" ? 2 : 1;
  if (node.entity_type === "signal") return node.links.length ? columnOf(node.links[0].node) + 1 : 2;
  return { repository: 0, commit: 0, cogdoc: 0, session: 0, issue: 3 }[node.entity_type] ?? 2;
}

// Each node goes as near as it can to the row of its first neighbour that has one.
function place(shown) {
  const columns = Map.groupBy(shown, columnOf);
  const used = [...columns.keys()].sort();
  for (const index of [1, 2, 3, 0].filter((index) => columns.has(index))) {
    const wanted = (node) => node.links.find((link) => link.node.y !== undefined)?.node.y ?? Infinity;
    const column = columns.get(index).map((node) => ({ node, y: wanted(node) }));
    column.sort((a, b) => a.y - b.y || a.node.sector.localeCompare(b.node.sector));
    let free = MARGIN;
    for (const { node, y } of column) {
      node.x = MARGIN + used.indexOf(index) * COLUMN;
      node.y = Math.max(free, y === Infinity ? 0 : y);
      free = node.y + ROW;
    }
  }
}

function curve(one, other) {
  const [left, right] = one.x <= other.x ? [one, other] : [other, one];
  const [x1, y1, y2] = [left.x + WIDTH, left.y + HEIGHT / 2, right.y + HEIGHT / 2];
  if (left.x === right.x) return `M${x1},${y1} C${x1 + 40},${y1} ${x1 + 40},${y2} ${x1},${y2}`;
  return `M${x1},${y1} C${x1 + 35},${y1} ${right.x - 35},${y2} ${right.x},${y2}`;
}

function draw() {
  const words = search.value.toLowerCase().split(/\s+/);
  const found = [...nodes.values()].filter((node) =>
    words.every((word) => `${node.id} ${node.label} ${node.tags} ${node.meta.path ?? ""}`.toLowerCase().includes(word)));
  const shown = found.slice(0, MOST_SHOWN);
  for (const node of nodes.values()) node.y = node.button = undefined;
  place(shown);
  lines.replaceChildren();
  canvas.replaceChildren(lines);
  lines.setAttribute("width", Math.max(0, ...shown.map((node) => node.x)) + COLUMN);
  lines.setAttribute("height", Math.max(0, ...shown.map((node) => node.y)) + ROW);
  for (const node of shown) {
    node.button = add(canvas, "button");
    node.button.className = `node ${node.strength >= 9 ? "bad" : (TONES[condition(node)] ?? "")}`;
    Object.assign(node.button.style, { left: `${node.x}px`, top: `${node.y}px` });
    add(node.button, "strong", node.meta.kind && node.meta.path ? node.meta.path : node.label);
    add(node.button, "small", [severalSectors && node.sector, sort(node), condition(node)].filter(Boolean).join(" · "));
    node.button.onclick = () => choose(node);
  }
  for (const edge of graph.edges) {
    const [source, target] = [nodes.get(edge.source), nodes.get(edge.target)];
    edge.path = undefined;
    if (source.button && target.button) {
      edge.path = lines.appendChild(document.createElementNS(lines.namespaceURI, "path"));
      edge.path.setAttribute("d", curve(source, target));
      edge.path.classList.add(edge.relation);
    }
  }
  const part = shown.length < nodes.size ? `${shown.length} of ` : "";
  document.getElementById("stats").textContent = `${part}${nodes.size} nodes, ${graph.edges.length} edges`;
}

function choose(chosen) {
  for (const node of nodes.values()) node.button?.classList.toggle("near", node === chosen);
  for (const edge of graph.edges) edge.path?.classList.toggle("near", [edge.source, edge.target].includes(chosen.id));
  chosen.button?.scrollIntoView({ block: "nearest", inline: "nearest" });
  detail.replaceChildren();
  add(detail, "h2", `${sort(chosen)} ${chosen.label}`);
  const list = add(detail, "dl");
  for (const [phrase, links] of Map.groupBy(chosen.links, (link) => link.phrase)) {
    add(list, "dt", phrase);
    for (const { node } of links) add(add(list, "dd"), "button", `${sort(node)} ${node.label}`).onclick = () => choose(node);
  }
  for (const [name, value] of Object.entries({ id: chosen.id, ...chosen.meta, strength: chosen.strength.toFixed(2) })) {
    add(list, "dt", name);
    const entry = add(list, "dd");
    if (name === "url" && /^https?:\/\//.test(value)) add(entry, "a", value).href = value;
    else entry.textContent = value;
  }
}

search.oninput = draw;
draw();
