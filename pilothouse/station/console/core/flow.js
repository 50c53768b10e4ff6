// Values on one line, as YAML's flow style writes them: `12`, `red`, `[[r1, g1]]`, `{speed: 5}`.

const TOKEN = /"(?:[^"\\]|\\.)*"|[^\s[\]{},:"](?:[^[\]{},:"]*[^\s[\]{},:"])?/g;
const LITERAL = /^(true|false|null)$/;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

function asJson(token) {
  if (token.startsWith('"') || LITERAL.test(token)) return token;
  return NUMBER.test(token) && Number.isFinite(Number(token))
    ? String(Number(token))
    : JSON.stringify(token);
}

/** What cannot be read as a value stays as the text that was typed. */
export function parseFlow(text) {
  try {
    return JSON.parse(text.replace(TOKEN, asJson));
  } catch {
    return text.trim();
  }
}

export function toFlow(value) {
  if (Array.isArray(value)) return `[${value.map(toFlow).join(", ")}]`;
  if (value && typeof value === "object") {
    return `{${Object.entries(value)
      .map(([name, each]) => `${toFlow(name)}: ${toFlow(each)}`)
      .join(", ")}}`;
  }
  return typeof value === "string" && /^[a-z_][\w.-]*$/i.test(value) && !LITERAL.test(value)
    ? value
    : JSON.stringify(value);
}
