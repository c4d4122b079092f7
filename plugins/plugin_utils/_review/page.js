// Copyright (c) AccessOps contributors
// GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
// Adds searching, filtering and sorting to a page that is complete without them.
"use strict";

// Set before the rows are parsed, so that thousands of them are never laid out.
document.documentElement.classList.add("scripted");

document.addEventListener("DOMContentLoaded", () => {
  const FIRST_ROWS = 200;
  const table = document.getElementById("user-table");
  const body = table.tBodies[0];
  const headings = [...table.tHead.rows[0].cells];
  const collator = new Intl.Collator(undefined, { numeric: true });
  const original = [...body.rows];
  const searchTexts = new Map();
  let rows = original;
  let limit = FIRST_ROWS;

  function make(name, properties, ...children) {
    const element = Object.assign(document.createElement(name), properties);
    element.append(...children);
    return element;
  }

  // Without case or accents, so that "jose" finds every spelling of it.
  function plain(text) {
    return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  }

  function searchText(row) {
    if (!searchTexts.has(row)) {
      const walker = document.createTreeWalker(row, NodeFilter.SHOW_TEXT);
      const pieces = [];
      while (walker.nextNode()) pieces.push(walker.currentNode.data);
      searchTexts.set(row, plain(pieces.join(" ")));
    }
    return searchTexts.get(row);
  }

  function show() {
    const words = plain(search.value).split(/\s+/).filter(Boolean);
    let matches = 0;
    for (const row of rows) {
      const fits =
        (!filter.value || row.dataset.findings.split(" ").includes(filter.value)) &&
        words.every((word) => searchText(row).includes(word));
      row.classList.toggle("shown", fits && ++matches <= limit);
    }
    const [found, all] = [matches, rows.length].map((number) => number.toLocaleString("en"));
    status.textContent = `${found} of ${all} users` + (matches > limit ? `, first ${limit} shown` : "");
    showAll.hidden = matches <= limit;
  }

  function restart() {
    limit = FIRST_ROWS;
    show();
    table.parentElement.scrollTop = 0;
  }

  function sortBy(heading) {
    const descending = heading.getAttribute("aria-sort") === "ascending";
    for (const other of headings) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", descending ? "descending" : "ascending");
    rows = original
      .map((row) => {
        const cell = row.cells[heading.cellIndex];
        return { row, key: cell.dataset.key ?? cell.textContent };
      })
      .sort((a, b) => collator.compare(a.key, b.key) * (descending ? -1 : 1))
      .map(({ row }) => row);
    // Taking the rows out one by one is far slower.
    body.replaceChildren();
    for (const row of rows) body.append(row);
    restart();
  }

  const search = make("input", { type: "search", oninput: restart });
  const filter = make("select", { onchange: restart }, new Option("All users", ""));
  const status = make("p", {});
  const showAll = make("button", { type: "button" }, "Show all");
  status.setAttribute("role", "status");
  showAll.onclick = () => {
    limit = Infinity;
    show();
    table.parentElement.focus();
  };
  const labelled = [make("label", {}, "Search", search), make("label", {}, "Finding", filter)];
  table.parentElement.before(make("div", { className: "controls" }, ...labelled, status, showAll));

  for (const heading of headings) {
    heading.replaceChildren(make("button", { type: "button", onclick: () => sortBy(heading) }, heading.textContent));
  }
  headings[0].setAttribute("aria-sort", "ascending");

  for (const item of document.querySelectorAll("[data-finding]")) {
    const { finding, label } = item.dataset;
    const button = make("button", { type: "button" }, "Show users");
    button.setAttribute("aria-label", `Show users: ${label}`);
    button.onclick = () => {
      search.value = "";
      filter.value = finding;
      restart();
      filter.focus();
      document.getElementById("users").scrollIntoView();
    };
    item.querySelector(".amount").append(button);
    filter.append(new Option(label, finding));
  }
  show();
});
