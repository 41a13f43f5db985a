// The long section follows the page's filters: it shows the chosen bridge, at the pier that is sought.
async function startSection() {
  const sectionWords = dataOf("section-words"), place = byId("long-section");
  if (!window.DecompressionStream) return place.append(sectionWords.old_browser);
  const bridges = await LongSection.unpack(dataOf("section")), figure = new LongSection(place, sectionWords), choice = byId("section-bridge");
  if (pierPage) figure.onPick = ({ bridge }, { pier }) => location.assign(pageOf(bridge, pier));
  bridges.forEach(({ bridge }, index) => choice.append(new Option(bridge, index)));
  choice.parentNode.hidden = bridges.length < 2;
  choice.onchange = () => figure.show(bridges[choice.value]);
  function follow() {
    const name = byId("bridge").value, search = byId("search").value.trim().toLowerCase();
    const among = bridges.filter(({ bridge }) => !name || bridge === name);
    const matches = among.flatMap((bridge) => bridge.piers.filter((pier) => pier.pier.toLowerCase().includes(search)).map((pier) => [bridge, pier]));
    const [bridge, pier] = matches.find(([, { pier: id }]) => id.toLowerCase() === search) ?? matches[0] ?? [among[0] ?? bridges[0]];
    choice.value = bridges.indexOf(bridge);
    figure.show(bridge);
    if (pier) figure.goTo(pier);
  }
  sections.push(follow);
  follow();
}
startSection();
