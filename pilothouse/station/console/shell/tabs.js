// Shows the panels of one tab, or one panel alone.

import { byId, onToggle, press } from "../core/dom.js";
import { drawSoon, emit } from "../core/store.js";

export function mountTabs() {
  const tabs = [...document.querySelectorAll("[role=tab]")];
  const main = byId("main");

  function show(tab, alone = null) {
    for (const each of tabs) {
      each.setAttribute("aria-selected", each === tab);
      each.tabIndex = each === tab ? 0 : -1;
    }
    main.dataset.tab = alone ? "alone" : tab.dataset.tab;
    main.setAttribute("aria-labelledby", tab.id);
    for (const panel of main.children) {
      panel.hidden = alone
        ? panel !== alone
        : !panel.dataset.tabs.split(" ").includes(tab.dataset.tab);
    }
    if (!alone) for (const each of main.querySelectorAll(".enlarge")) press(each, false);
    emit("tab", tab.dataset.tab);
    drawSoon();
  }

  tabs.forEach((tab, index) => {
    tab.onclick = () => show(tab);
    tab.onkeydown = ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (!step) return;
      const next = tabs.at((index + step) % tabs.length);
      next.focus();
      show(next);
    };
  });
  for (const each of main.querySelectorAll(".enlarge")) {
    onToggle(each, (alone) => {
      show(
        document.querySelector("[role=tab][aria-selected=true]"),
        alone ? each.closest(".panel") : null,
      );
    });
  }
  show(tabs[0]);
}
