// Copyright (c) AccessOps contributors
// GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
// Adds searching, filtering and sorting to a page that is complete without them.
"use strict";

// Set before the rows are parsed, so that thousands of them are never laid out.
document.documentElement.classList.add("scripted");

document.addEventListener("DOMContentLoaded", () => {
  const FIRST_ROWS = 200;
  // Unicode does not take these apart into a plain letter and an accent.
  const LETTERS = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ð: "d", þ: "th", ħ: "h", ı: "i", ς: "σ" };
  const table = document.getElementById("user-table");
  const body = table.tBodies[0];
  const headings = [...table.tHead.rows[0].cells];
  const collator = new Intl.Collator(undefined, { numeric: true });
  const original = [...body.rows];
  const textsIn = (parent, selector) => [...parent.querySelectorAll(selector)].map((element) => element.textContent);
  const findings = [...document.querySelectorAll(".findings li")];
  const labels = new Map(findings.map(({ dataset }) => [dataset.finding ?? dataset.label, dataset.label]));
  // For each filter, its choices and a row's values.
  const facets = {
    Role: [textsIn(document, "#roles td:first-child"), (row) => [row.cells[2].textContent]],
    Group: [textsIn(document, "#groups td:first-child"), (row) => ["All Users", ...textsIn(row.cells[3], "bdi")]],
    Status: [["Enabled", "Disabled", "Locked"], (row) => textsIn(row.cells[1], "div")],
    Finding: [[...labels.values()], (row) => row.dataset.findings.split(" ").map((key) => labels.get(key) ?? "")],
  };
  const choices = new Set(Object.values(facets).flatMap(([names]) => names.map(plain)));
  const searchTexts = new Map();
  let rows = original;
  let limit = FIRST_ROWS;

  function make(name, properties, ...children) {
    const element = Object.assign(document.createElement(name), properties);
    element.append(...children);
    return element;
  }

  // Without case, accents or apostrophes, so that "jose" and "obrien" find every spelling.
  function plain(text) {
    const bare = text.replace(/['`´\u2018\u2019ʻʼ]/g, "").normalize("NFKD").toLowerCase().replace(/\p{M}/gu, "");
    return bare.replace(/\s+/g, " ").replace(/[^ -~]/g, (letter) => LETTERS[letter] ?? letter).trim();
  }

  function searchText(row) {
    if (!searchTexts.has(row)) {
      const walker = document.createTreeWalker(row, NodeFilter.SHOW_TEXT);
      const pieces = [];
      while (walker.nextNode()) pieces.push(walker.currentNode.data);
      searchTexts.set(row, plain(pieces.join(" | ")));
    }
    return searchTexts.get(row);
  }

  // The narrowest reading that fits: the name of a role, group, status or finding, then a phrase, then single words.
  function matcher(phrase) {
    if (!phrase) return () => true;
    if (choices.has(phrase)) {
      const has = (row) => Object.values(facets).some(([, of]) => of(row).some((value) => plain(value) === phrase));
      return (row) => has(row) || plain(row.cells[0].textContent).includes(phrase);
    }
    const words = rows.some((row) => searchText(row).includes(phrase)) ? [phrase] : phrase.split(" ");
    return (row) => words.every((word) => searchText(row).includes(word));
  }

  function show() {
    const tests = Object.entries(filters)
      .filter(([, select]) => select.value)
      .map(([name, { value }]) => [`${name}: ${value}`, (row) => facets[name][1](row).includes(value)]);
    if (plain(search.value)) tests.push([`Search: ${search.value.trim()}`, matcher(plain(search.value))]);
    let matches = 0;
    for (const row of rows) {
      const fits = tests.every(([, test]) => test(row));
      row.classList.toggle("found", fits);
      row.classList.toggle("beyond", fits && ++matches > limit);
    }
    const [found, all, hidden, more] = [matches, rows.length, rows.length - matches, matches - limit].map((number) =>
      number.toLocaleString("en"),
    );
    status.textContent = `${found} of ${all} users` + (matches > limit ? `, first ${limit} shown` : "");
    const reasons = tests.map(([words]) => words).join("; ");
    filtered.textContent = matches < rows.length ? `${hidden} of ${all} users are hidden by ${reasons}. ` : "";
    cut.textContent = matches > limit ? `Only the first ${limit} are shown, and ${more} more are hidden. ` : "";
    clear.hidden = matches === rows.length;
    showAll.hidden = matches <= limit;
  }

  function restart() {
    limit = FIRST_ROWS;
    show();
    table.parentElement.scrollTop = 0;
  }

  function choose(values) {
    for (const [name, control] of Object.entries(controls)) control.value = values[name] ?? "";
    restart();
  }

  function chosen() {
    return Object.fromEntries(Object.entries(controls).map(([name, control]) => [name, control.value]));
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
  const filters = {};
  for (const [name, [names]] of Object.entries(facets)) {
    const options = names.map((choice) => new Option(choice, choice));
    filters[name] = make("select", { onchange: restart }, new Option("Any", ""), ...options);
  }
  const controls = { Search: search, ...filters };
  const status = make("p", {});
  status.setAttribute("role", "status");
  const labelled = Object.entries(controls).map(([name, control]) => make("label", {}, name, control));
  table.parentElement.before(make("div", { className: "controls" }, ...labelled, status));

  const [filtered, cut] = [make("span", {}), make("span", { className: "on-screen" })];
  const clear = make("button", { type: "button", onclick: () => choose({}) }, "Clear the filters");
  const showAll = make("button", { type: "button" }, "Show all");
  showAll.onclick = () => {
    limit = Infinity;
    show();
    table.parentElement.focus();
  };
  table.parentElement.after(make("p", { className: "hidden-rows" }, filtered, cut, clear, " ", showAll));

  for (const heading of headings) {
    const title = heading.textContent;
    const button = make("button", { type: "button", onclick: () => sortBy(heading) }, title);
    // Chromium leaves a button out where it repeats the headings on a later sheet of paper.
    heading.replaceChildren(button, make("span", { className: "on-paper" }, title));
  }
  headings[0].setAttribute("aria-sort", "ascending");

  for (const item of findings.filter((one) => one.dataset.finding)) {
    const button = make("button", { type: "button" }, "Show users");
    button.setAttribute("aria-label", `Show users: ${item.dataset.label}`);
    button.onclick = () => {
      history.replaceState(chosen(), "");
      choose({ Finding: item.dataset.label });
      history.pushState(chosen(), "", "#users");
      filters.Finding.focus();
      document.getElementById("users").scrollIntoView();
    };
    item.querySelector(".amount").append(button);
  }
  // A link within the page has no state, and leaves the filters as they are.
  addEventListener("popstate", ({ state }) => state && choose(state));
  show();
});
