// Builds the elements of the page. Text only ever enters it as text nodes, so users' text is never taken for markup.

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

function htmlElement(tag, attributes, ...children) {
  return fillElement(document.createElement(tag), attributes, children);
}

function svgElement(tag, attributes, ...children) {
  return fillElement(document.createElementNS(SVG_NAMESPACE, tag), attributes, children);
}

/** Gives an element its attributes and children, and returns it. A child may be an element, a text or a list. */
function fillElement(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, value);
  }
  element.append(...withoutAbsent(children.flat()));
  return element;
}

/** Drops the nulls from a list of parts. A function that has nothing to show returns null. */
function withoutAbsent(parts) {
  return parts.filter((part) => part != null);
}

function note(text) {
  return htmlElement("p", { class: "note" }, text);
}

function titled(title, ...children) {
  return htmlElement("div", {}, htmlElement("h3", {}, title), ...children);
}

/** Returns a box that lays its children out side by side, or one under another on a narrow screen. */
function sideBySide(...children) {
  return htmlElement("div", { class: "pair" }, ...children);
}

/** Returns a drop-down list of the items, above the parts that `draw` returns for the chosen one. */
function chooser({ label, items, nameOf = (item) => item, draw }) {
  const options = items.map((item) => htmlElement("option", {}, nameOf(item)));
  const dropDown = htmlElement("select", { "aria-label": label }, options);
  const panel = htmlElement("div", {});

  function showChosenItem() {
    const parts = draw(items[dropDown.selectedIndex]);
    panel.replaceChildren(...withoutAbsent(parts));
  }

  dropDown.addEventListener("change", showChosenItem);
  showChosenItem();
  return htmlElement("div", {}, htmlElement("label", {}, `${label} `, dropDown), panel);
}

/** Fills a section with the parts that `draw` returns. The template leaves out a section that has no rows. */
function fillSection(id, draw) {
  const section = document.getElementById(id);
  if (section) {
    section.append(...withoutAbsent(draw()));
  }
}

/**
 * Returns a box that calls `draw(box, width)` once it has a width, and again whenever that width changes.
 * Drawing waits for the next frame, because resizing a box inside its own observer is an error in browsers.
 */
function responsiveBox(className, draw) {
  const box = htmlElement("div", { class: className });
  let drawnWidth = 0;
  const observer = new ResizeObserver(() => {
    if (box.clientWidth && box.clientWidth !== drawnWidth) {
      drawnWidth = box.clientWidth;
      requestAnimationFrame(() => draw(box, drawnWidth));
    }
  });
  observer.observe(box);
  return box;
}

/** Returns a note that only some of a job's planned orders are shown and where the rest are, or null if all are. */
function noteOnHiddenOrders({ handling, shownCount, whichAreShown, fullTable }) {
  const total = data.totals.find((row) => row.handling === handling);
  const plannedCount = total.orders - total.unplanned;
  if (shownCount >= plannedCount) {
    return null;
  }
  const shown = `${shownCount} of ${formatNumber(plannedCount)} orders`;
  return note(`Showing ${shown}: ${whichAreShown}. ${fullTable} has them all.`);
}
