// The run's samples and events: the stream's latest, with any gap filled by a request.

import { get } from "./api.js";
import { emit, store, touch } from "./store.js";

const MOST_EVENTS = 5000;
const MOST_SAMPLES = 14_400;
const SECONDS_TO_RETRY = 3;

class Log {
  #hasGap = false;
  #loading = false;

  constructor(name, field, widestStep, trim) {
    Object.assign(this, { name, field, widestStep, trim });
  }

  add(section = {}) {
    const kept = store[this.name];
    const last = kept.at(-1)?.[this.field] ?? -1;
    const fresh = Object.values(section).filter((entry) => entry[this.field] > last);
    if (fresh.length) {
      this.#hasGap ||= fresh[0][this.field] - last > this.widestStep;
      kept.push(...fresh);
      store[this.name] = this.trim(kept);
      if (!store.past) touch([this.name]);
    }
    if (this.#hasGap && !this.#loading) this.#fill();
    return fresh;
  }

  async #fill() {
    const run = store.run;
    [this.#hasGap, this.#loading] = [false, true];
    try {
      const earlier = await get(this.name, { seconds: 30 });
      if (run !== store.run) return;
      const all = new Map(
        [...earlier, ...store[this.name]].map((each) => [each[this.field], each]),
      );
      store[this.name] = this.trim([...all.values()].sort((a, b) => a[this.field] - b[this.field]));
      touch([this.name]);
    } catch {
      this.#hasGap = true;
      await new Promise((resolve) => setTimeout(resolve, SECONDS_TO_RETRY * 1000));
    } finally {
      this.#loading = false;
    }
  }
}

const samples = new Log("samples", "time", 2, (all) =>
  all.length > MOST_SAMPLES ? all.filter((_, at) => at % 2 === 0 || at > MOST_SAMPLES / 2) : all,
);
const events = new Log("events", "number", 1, (all) =>
  all.length > MOST_EVENTS ? all.slice(-MOST_EVENTS) : all,
);

export function addHistory(newSamples, newEvents) {
  samples.add(newSamples);
  for (const event of events.add(newEvents)) emit("event", event);
}

/** The entries of a log up to the time that is shown. */
export const upToNow = (log) =>
  store.past ? log.filter((each) => each.time <= store.time + 0.05) : log;
