// Building the page. Text only ever enters it as text nodes.

const data = JSON.parse(document.getElementById("data").textContent);
const currency = data.runs.at(-1)?.currency;

const digits = (least, most) => {
  const format = new Intl.NumberFormat("en", { minimumFractionDigits: least, maximumFractionDigits: most });
  return (value) => (value == null ? "" : format.format(value));
};
const money = digits(2, 2);
const figure = digits(0, 1);
const percent = (share) => (share == null ? "" : `${figure(100 * share)}%`);
const clock = (stamp) => stamp.slice(0, 16).replace("T", " ");
const arrows = (path) => path.replaceAll(" > ", " → ");
const sum = (rows, name) => rows.reduce((total, row) => total + row[name], 0);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.flat().filter((child) => child != null && child !== false));
  return node;
}
const el = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const note = (text) => el("p", { class: "note" }, text);
const titled = (title, ...children) => el("div", {}, el("h3", {}, title), ...children);
const pair = (...children) => el("div", { class: "pair" }, ...children);

// Each column is a header and a function of the row. A header that starts with # is of numbers.
function table(rows, columns) {
  const kept = Object.entries(columns).filter(([, value]) => rows.some((row, n) => (value(row, n) ?? "") !== ""));
  const look = (header) => ({ class: header.startsWith("#") ? "number" : "", "data-label": header.replace(/^#/, "") });
  const line = (row, n) => el("tr", {}, kept.map(([header, value]) => el("td", look(header), value(row, n))));
  const headers = kept.map(([header]) => el("th", look(header), header.replace(/^#/, "")));
  return el("table", {}, el("thead", {}, el("tr", {}, headers)), el("tbody", {}, rows.map(line)));
}

// A list to choose from, above whatever `draw` makes of the choice.
function chooser(label, items, name, draw) {
  const select = el("select", { "aria-label": label }, items.map((item) => el("option", {}, name(item))));
  const shown = el("div", {});
  const show = () => shown.replaceChildren(...draw(items[select.selectedIndex]).filter(Boolean));
  select.addEventListener("change", show);
  show();
  return el("div", {}, el("label", {}, `${label} `, select), shown);
}

// A section is in the page only where its job ran.
function section(id, build) {
  document.getElementById(id)?.append(...build().filter(Boolean));
}

// A box that is drawn once it has a width, and again when that changes.
function sized(kind, draw) {
  const box = el("div", { class: kind });
  let drawn = 0;
  const observer = new ResizeObserver(() => {
    if (box.clientWidth && box.clientWidth !== drawn) {
      drawn = box.clientWidth;
      requestAnimationFrame(() => draw(box, drawn));
    }
  });
  observer.observe(box);
  return box;
}
