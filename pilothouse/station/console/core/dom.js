// Builds and updates the page. Strings only ever become text, never markup.

export const byId = (id) => document.getElementById(id);

/** `make("td.number", {title}, "text", child)`. Names with a hyphen, and `role`, are attributes. */
export function make(selector, properties = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  if (classes.length) element.className = classes.join(" ");
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes("-") || name === "role") element.setAttribute(name, value);
    else element[name] = value;
  }
  element.append(...children);
  return element;
}

export const button = (label, onclick, properties = {}) =>
  make("button", { type: "button", onclick, ...properties }, label);

// Writing the same value again would still make the browser restyle.
export function setText(element, text) {
  if (element.textContent !== String(text)) element.textContent = text;
}

export function setAttribute(element, name, value) {
  if (element.getAttribute(name) !== String(value)) element.setAttribute(name, value);
}

export const isPressed = (element) => element.getAttribute("aria-pressed") === "true";
export const press = (element, pressed) => setAttribute(element, "aria-pressed", pressed);

export function onToggle(element, changed) {
  element.addEventListener("click", () => {
    press(element, !isPressed(element));
    changed(isPressed(element));
  });
}

export function setOptions(select, names) {
  const old = [...select.options].map((option) => option.value);
  if (JSON.stringify(old) === JSON.stringify(names)) return;
  const chosen = select.value;
  select.replaceChildren(...names.map((name) => new Option(name, name)));
  if (names.includes(chosen)) select.value = chosen;
}

/**
 * Keeps one child of `parent` for each `[key, value]`, so that focus and touches survive updates.
 * `create(key, value)` gives the element and, if it can change, a function that updates it.
 */
export function keyedRows(parent, create) {
  const rows = new Map();
  return (entries) => {
    const wanted = new Map(entries);
    for (const [key, row] of rows) {
      if (wanted.has(key)) continue;
      row.element.remove();
      rows.delete(key);
    }
    let next = parent.firstElementChild;
    for (const [key, value] of wanted) {
      if (!rows.has(key)) rows.set(key, create(key, value));
      const { element, update } = rows.get(key);
      update?.(value);
      if (element === next) next = next.nextElementSibling;
      else parent.insertBefore(element, next);
    }
  };
}

export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Calls `opened(text, name)` for each file that the user picks after pressing `opener`. */
export function onFileOpened(opener, opened) {
  const input = make("input", { type: "file", hidden: true });
  opener.after(input);
  opener.onclick = () => input.click();
  input.onchange = async () => {
    const [file] = input.files;
    if (file) opened(await file.text(), file.name);
    input.value = "";
  };
}
