// Shows each camera's frame with what was found in it, and teaches a colour by a tap.

import { get, post } from "../core/api.js";
import { byId, download, isPressed, keyedRows, make, onToggle, setText } from "../core/dom.js";
import { store } from "../core/store.js";
import { toast } from "../shell/notices.js";

const STALE_SECONDS = 2;
const PAUSE_MILLISECONDS = 300;

export function mountCameras() {
  const [panel, freeze, color] = ["cameras-panel", "cameras-freeze", "cameras-color"].map(byId);
  const images = new Map();
  const tell = (work, done) => work.then(done, (error) => toast(`Not done: ${error.message}.`));

  const showRows = keyedRows(byId("cameras"), (name) => {
    const image = make("img", { alt: `What the ${name} camera sees`, draggable: false });
    const age = make("span.note");
    images.set(name, image);
    image.onclick = ({ offsetX, offsetY }) => {
      if (!color.value) return;
      const [x, y] = [offsetX / image.clientWidth, offsetY / image.clientHeight];
      const click = { camera: name, time: Number(image.dataset.time), x, y, color: color.value };
      tell(post("colors", click), () => toast(`That shade now reads as ${click.color}.`));
    };
    const element = make("figure", {}, make("figcaption", {}, make("b", {}, name), age), image);
    function update({ time }) {
      const seconds = store.live.status.sim_seconds - time;
      element.classList.toggle("stale", seconds > STALE_SECONDS);
      setText(age, seconds > STALE_SECONDS ? `${seconds.toFixed(0)} s old` : "");
    }
    return { element, update };
  });

  async function fetchFrame({ name, time }) {
    const image = images.get(name);
    if (Number(image.dataset.time) === time) return;
    const width = image.clientWidth > 800 ? 1280 : 640;
    const path = `frame?camera=${encodeURIComponent(name)}&width=${width}`;
    const { blob, headers } = await get(path, { binary: true, seconds: 5 });
    if (isPressed(freeze)) return;
    URL.revokeObjectURL(image.src);
    image.src = URL.createObjectURL(blob);
    image.dataset.time = headers.get("X-Frame-Time");
  }

  // One request at a time, and none while hidden: frames must not crowd a weak link.
  async function refresh() {
    if (!panel.hidden && !document.hidden && store.linked && store.live.status) {
      try {
        const cameras = await get("cameras", { seconds: 5 });
        if (!isPressed(freeze)) showRows(cameras.map((each) => [each.name, each]));
        for (const each of cameras) if (!isPressed(freeze)) await fetchFrame(each);
      } catch (error) {
        // The link's own notice tells of a request that failed.
        if (error.status === undefined) reportError(error);
      }
    }
    setTimeout(refresh, PAUSE_MILLISECONDS);
  }

  onToggle(freeze, () => {});
  color.onchange = () => panel.classList.toggle("teaching", color.value !== "");
  byId("cameras-clear").onclick = () =>
    tell(post("colors/clear"), () => toast("The taught colours are forgotten."));
  byId("cameras-save").onclick = () =>
    tell(get("colors"), (table) => download("colors.yaml", JSON.stringify(table)));
  refresh();
}
