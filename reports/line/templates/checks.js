// The design checks: the ratio along the line and the table, for the governing item or a chosen one.
const { items: ITEMS, missing: missingWords, titles, least } = dataOf("check-words");
Object.assign(words, titles);
const BASES = ["confirmed", "verified", "mechanics", "second_hand", "from_memory"];
const MARKS = ["pass", "not_checked", "fail", "fail"];
const LARGEST_DRAWN = 2;
const checked = withPiers(recordsOf("checks"));

// A pier's check of one item, or null. The letters of `marks` are explained in checked_piers.sql.
function checkOf(pier, item) {
  const mark = pier.marks?.charCodeAt(item) - 97;
  if (!(mark >= 0)) return null;
  const ratio = pier.ratios[item] === null ? null : pier.ratios[item] / 1000;
  const grade = Math.floor(mark / BASES.length);
  return { item, ratio, status: MARKS[grade], missed: grade === 3, basis: mark % BASES.length };
}

// What the table and the chart show of a pier: its verdict, or how the chosen item stands.
function viewOf(pier, item) {
  const check = checkOf(pier, item ?? pier.governing ?? -1);
  if (item !== null && !check) return null;
  const { status, missed, basis } = item === null ? pier : check, ratio = check?.ratio ?? null;
  const grade = 1e4 * { fail: 0, incomplete: 1, not_checked: 1, pass: 2 }[status] - (ratio ?? 0);
  const { bridge, chainage, metres, order } = pier;
  return { bridge, pier: pier.pier, chainage, metres, order, all: pier, item, check, status, missed, basis, ratio, grade, flagged: status !== "pass" };
}

const sized = (value, unit) => (value == null ? "–" : `${fixed(value, Math.abs(value) >= 100 ? 1 : Math.abs(value) >= 1 ? 2 : 3)} ${unit}`);
const dagger = (basis) => (BASES[basis] === "from_memory" ? html("abbr", { title: words.basis_from_memory }, " †") : "");

function checkCells(pier, check) {
  const name = cell([words[`item_${ITEMS[check.item]}`], check.ratio === null ? "" : dagger(check.basis)], "text");
  if (check.status === "not_checked") {
    const missing = missingWords[pier.lacks.find(([item]) => item === check.item)[1]] ?? "";
    return [name, cell(say("lacks", { missing }), "text wraps warn", { colspan: 3 }), cell(fixed(check.ratio, 3)), cell("")];
  }
  const [, kind, caseId, pileId, demand, allowed, unit, oneWay, isNonlinear, stratum] = pier.details?.find(([item]) => item === check.item) ?? [];
  const place = [kind && words[`kind_${kind}`], caseId && `${words.case} ${caseId}`, pileId && say("pile", { pile: pileId }), stratum, isNonlinear && words.nonlinear];
  const [has, limit] = least.includes(ITEMS[check.item]) ? [allowed, demand == null ? "–" : `≥ ${sized(demand, unit)}`] : [demand, sized(allowed, unit)];
  return [
    name, cell(place.filter(Boolean).join(" · "), "text wraps"), cell(sized(has, unit)), cell(limit),
    cell(fixed(check.ratio, 3), check.status === "fail" ? "bad" : ""),
    cell([fixed(oneWay == null ? null : oneWay / 1000, 3), check.missed ? ` ${words.missed}` : ""], check.missed ? "bad" : "soft"),
  ];
}

// A row for the governing or chosen item, and for a whole pier one more for each other that does not pass.
function checkRows(view) {
  const others = view.item !== null ? [] : ITEMS.map((_, item) => checkOf(view.all, item))
    .filter((check) => check && check.status !== "pass" && check.item !== view.check?.item);
  const checks = [view.check, ...others].filter(Boolean), rowspan = Math.max(checks.length, 1);
  const start = [...placeCells(view, view.pier, { rowspan }), cell([words[view.status], dagger(view.basis)], `text ${view.status}`, { rowspan })];
  if (!checks.length) return html("tr", {}, start, cell("", "", { colspan: 6 }));
  return checks.map((check, row) => html("tr", { class: row ? "more" : "" }, row ? [] : start, checkCells(view.all, check)));
}

const checkTable = new PagedTable("checked", "checked-", "grade", checkRows);

function ratioChart(views, x) {
  const top = Math.min(span([1.1, ...views.map((view) => 1.03 * view.ratio)])[1], LARGEST_DRAWN), y = scale(top, 0, 26, 250);
  const legend = [["plain", "pass"], ["incomplete", "incomplete"], ["fail", "fail"], ["fail missed", "one_way_misses"]];
  const styleOf = (view) => (view.missed ? "fail missed" : view.status === "pass" ? null : view.status);
  const titleOf = (view) => `${nameOf(view)}: ${view.check ? words[`item_${ITEMS[view.check.item]}`] : ""} ${fixed(view.ratio, 3)}`;
  return [
    ...levels(ticks(0, top, 6), y), line(LEFT, y(1), RIGHT, y(1), "limit"), label(0, 140, words.ratio, "start"),
    ...legend.flatMap(([style, name], place) => [
      svg("rect", { x: 650 + 130 * place, y: 5, width: 8, height: 8, rx: 4, class: `key ${style}` }), label(663 + 130 * place, 13, words[name], "start")]),
    ...dots(views, x, (view) => y(Math.max(Math.min(view.ratio ?? 0, top), 0)), styleOf, titleOf, (view) => checkTable.goTo(view)),
  ];
}

function drawChecks() {
  const item = byId("item").value ? ITEMS.indexOf(byId("item").value) : null, status = byId("status").value;
  const wanted = {
    "": () => true,
    incomplete: (view) => view.status === "incomplete" || view.status === "not_checked",
    one_way_misses: (view) => view.missed,
    basis_from_memory: (view) => BASES[view.basis] === "from_memory" && view.ratio !== null,
  }[status] ?? ((view) => view.status === status);
  const views = chosen(checked).map((pier) => viewOf(pier, item)).filter((view) => view && wanted(view));
  checkTable.fillWith(views);
  drawAlong("ratios", views, 250, (x) => ratioChart(views, x));
}

offer("item", ITEMS, (item) => words[`item_${item}`], drawChecks, words.governing);
offer("status", ["fail", "incomplete", "pass", "one_way_misses", "basis_from_memory"], (status) => words[status], drawChecks);
for (const row of byId("items").querySelectorAll("tr[data-item]")) {
  row.querySelector("a").onclick = () => { byId("item").value = row.dataset.item; drawChecks(); };
}
sections.push(drawChecks);
