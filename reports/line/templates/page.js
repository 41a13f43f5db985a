"use strict";
// What all sections share: the piers, the words, and the filters. Text only ever enters the page as text nodes.
const byId = (id) => document.getElementById(id);
const dataOf = (name) => JSON.parse(byId(`data-${name}`).textContent);
const words = dataOf("words");
const say = (name, fields = {}) => words[name].replace(/{(\w+)}/g, (_, field) => fields[field]);

function recordsOf(name) {
  const [columns, ...rows] = dataOf(name);
  return rows.map((row) => {
    const record = {};
    columns.forEach((column, place) => { record[column] = row[place]; });
    return record;
  });
}

const piers = recordsOf("piers");
const pierOfKey = new Map(piers.map((pier, index) => [pier.key, Object.assign(pier, { order: index + 1 })]));
const nameOf = (pier) => `${pier.bridge} ${pier.pier}`.trim();
// A section's own records, each of which also has its pier's name and place.
const withPiers = (records) => records.map((record) => {
  const { bridge, pier, chainage, metres, order } = pierOfKey.get(record.key);
  return Object.assign(record, { bridge, pier, chainage, metres, order });
});

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children.flat(2)) node.append(child);
  return node;
}
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const fixed = (value, places) => (value == null ? "–" : (Number(value.toFixed(places)) + 0).toFixed(places));
const cell = (content, style = "", more = {}) => html("td", { class: style, ...more }, content);

const books = new Map(dataOf("books").map(([bridge, pier, address]) => [JSON.stringify([bridge, pier]), address]));
// Where the workbench shows this report, each pier has a page of its own.
const { pierPage, pierWord } = document.body.dataset;
const pageOf = (bridge, pier) => `${pierPage}${pierPage.includes("?") ? "&" : "?"}${new URLSearchParams({ bridge, pier })}`;
function bookLink(pier) {
  if (pierPage) return [" ", html("a", { href: pageOf(pier.bridge, pier.pier), class: "book" }, pierWord)];
  const address = books.get(JSON.stringify([pier.bridge, pier.pier]));
  return address ? [" ", html("a", { href: address, class: "book" }, words.book)] : [];
}
const placeCells = (pier, name = pier.pier, more = {}) =>
  [pier.bridge, [name, ...bookLink(pier)], pier.chainage ?? ""].map((content) => cell(content, "text", more));

// Each section redraws itself when a filter changes.
const sections = [];
function chosen(records) {
  const bridge = byId("bridge").value, search = byId("search").value.trim().toLowerCase();
  return records.filter((pier) => (!bridge || pier.bridge === bridge) && pier.pier.toLowerCase().includes(search));
}

function offer(id, values, nameOfValue, onChange, all = words.all) {
  byId(id).append(new Option(all, ""));
  for (const value of values) byId(id).append(new Option(nameOfValue(value), value));
  byId(id).onchange = onChange;
}

function start() {
  const redraw = () => sections.forEach((draw) => draw());
  offer("bridge", [...new Set(piers.map((pier) => pier.bridge))].filter(Boolean), String, redraw);
  byId("search").oninput = redraw;
  redraw();
}
