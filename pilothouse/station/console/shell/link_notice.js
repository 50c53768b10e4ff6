// Says when the link is stale, and asks for the token.

import { byId } from "../core/dom.js";
import { emit, on, store } from "../core/store.js";
import { setToken } from "../core/token.js";
import { banner } from "./notices.js";

function inWords({ kind, seconds }) {
  if (kind === "connecting") return "Connecting to the station…";
  const lasted = `${Math.floor(seconds)} s`;
  if (kind === "silent") return `⚠ LINK LOST for ${lasted}. What you see is stale. Reconnecting…`;
  const boat = store.live.health.boat;
  const cause = boat?.ok === false ? ` (${boat.text})` : "";
  return `⚠ THE BOAT'S CLOCK HAS STOPPED for ${lasted}. What you see is stale.${cause}`;
}

export function mountLinkNotice() {
  on("link", (trouble) => {
    banner("link-notice", trouble && inWords(trouble));
    document.body.classList.toggle("stale", Boolean(trouble));
  });
  on("token wanted", (why) => banner("token-form", why));
  on("connected", () => banner("token-form", null));
  byId("token-form").onsubmit = (event) => {
    event.preventDefault();
    setToken(byId("token").value.trim());
    byId("token").value = "";
    emit("token given");
  };
}
