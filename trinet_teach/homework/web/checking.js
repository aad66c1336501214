// Marks numbers, angles and choices where there is no kernel. It mirrors marking.py, and a test holds it to that.

const TURN = 2 * Math.PI;
const OPERATIONS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a - b * Math.floor(a / b),
  "^": (a, b) => a ** b,
  neg: (a) => -a,
  cot: (a) => 1 / Math.tan(a),
  wrap: (a, circle) => a - circle * Math.round(a / circle),
};
const METRES = { mm: 0.001, cm: 0.01, m: 1, km: 1000 };
const PER_RADIAN = { '"': 1296000 / TURN, "'": 21600 / TURN, "°": 360 / TURN, cc: 4e6 / TURN, g: 400 / TURN, gon: 400 / TURN };

function evaluate(formula, values) {
  if (typeof formula === "string") return values[formula];
  if (!Array.isArray(formula)) return formula;
  const [name, ...operands] = formula;
  return (OPERATIONS[name] ?? Math[name])(...operands.map((operand) => evaluate(operand, values)));
}

const uses = (formula, names) => (Array.isArray(formula) ? formula.slice(1).some((part) => uses(part, names)) : names.has(formula));

const within = (step, value, target) =>
  Number.isFinite(target) && Math.abs(value - target) <= step.tolerance * (1 + 1e-6) + 1e-12 * Math.max(1, Math.abs(target));

function tidied(text) {
  const answer = text.split(/[=≈~]/).pop().trim().replace(/^(±|\+\/?-) ?|(?<=[^.])\.$/g, "").replace(/^\((.*)\)$/, "$1");
  return answer.replace(/[−–—]/g, "-").replace(/[″”“]|''|′′/g, '"').replace(/[′’]/g, "'").replace(/[º˚]/g, "°");
}

function number(text) {
  const parts = text.split("/");
  if (parts.length === 2) return number(parts[0]) / number(parts[1]);
  let plain = text.trim().replace(/^([-+]) /, "$1").replace(/(\d)\s(?=\d{3}(?!\d))/g, "$1");
  plain = plain.replace(/ ?[×x*·] ?10 ?\^ ?\(?([-+]?\d+)\)?$/, "e$1");
  plain = /,.*[,.]/.test(plain) ? plain.replace(/,(?=\d{3})/g, "") : plain.replace(",", ".");
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
}

function measures(step, text) {
  const unit = tidied(step.unit);
  const length = unit in METRES && text.toLowerCase().match(/^(.*?) ?(mm|cm|km|m)$/);
  if (length) return [(number(length[1]) * METRES[length[2]]) / METRES[unit]];
  const bare = unit && text.endsWith(unit) ? text.slice(0, -unit.length) : text;
  const value = number(unit ? bare : bare.replace(/("|cc)$/, ""));
  if (Number.isNaN(value) && unit in PER_RADIAN && /[°'"a-z]|\d \d+ \d/.test(text)) return [angles(step, text)[0] * PER_RADIAN[unit]];
  return /^[-+]?[1-9]\d{0,2},\d{3}(?![\d,.])/.test(text) ? [value, value * 1000] : [value];
}

function angles(step, text) {
  const sign = text.startsWith("-") ? -1 : 1;
  const body = text.replace(/^[-+] ?/, "").replace(/, /g, " ").replace(/,/g, ".").toLowerCase();
  const gon = /g(?<!deg)|c/.test(body) || (step.kind === "angle" && step.unit === "gon" && !/[°'"d]/.test(body));
  const places = { "'": 1, m: 1, c: 1, '"': 2, s: 2, cc: 2 };
  const [base, circle] = gon ? [100, 400] : [60, 360];
  const fields = [...body.matchAll(/(\d+\.?\d*|\.\d+) ?(gon|deg|cc|[°'"dmsgc]|)\s*[-:]?\s*/gy)];
  if (!body || fields.map((field) => field[0]).join("") !== body) return [NaN];
  let [total, place] = [0, -1];
  for (const [, digits, mark] of fields) {
    const first = place < 0;
    place = places[mark] ?? place + 1;
    if (place > 2 || (!first && Number(digits) >= base + (place === 2 ? 1e-9 : 0))) return [NaN];
    total += Number(digits) / base ** place;
  }
  const packed = !gon && body.match(/^(\d+)\.(\d+)$/);
  const value = (sign * total * TURN) / circle;
  if (!packed) return [value];
  const digits = packed[2].padEnd(4, "0");
  return [value, sign * angles(step, `${packed[1]} ${digits.slice(0, 2)} ${digits.slice(2, 4)}.${digits.slice(4)}`)[0]];
}

function unlistedMistake(step, value, target) {
  if (step.kind === "angle") {
    if ([-2, -1, 1, 2].some((turns) => within(step, value + turns * TURN, target))) return "FULL_TURN";
    if (within(step, value * 0.9, target) || within(step, value / 0.9, target)) return "GON_FOR_DEGREES";
  }
  if (within(step, -value, target)) return "WRONG_SIGN";
  return Math.abs(value - target) <= Math.min(3 * step.tolerance, 0.05 * Math.abs(target)) ? "NEAR_MISS" : null;
}

export function check({ steps, messages, unlisted }, answers) {
  const [exact, own, verdicts, slips] = [{}, {}, {}, new Set()];
  const plain = (status, value) => ({ status, message: messages[status], value });
  const mistaken = ({ credit, message }, value) => ({ status: credit ? "partly" : "wrong", message, value });

  function markNumber(step, text, afterSlip) {
    const readings = (step.kind === "angle" ? angles : measures)(step, tidied(text));
    const [value] = readings;
    if (!Number.isFinite(value)) {
      const example = step.kind === "angle" ? "an angle. Write it like 57 32 28.4 or 63.9347g" : "a number. Write it like -1.25";
      return { status: "unreadable", message: `That cannot be read as ${example}.` };
    }
    const targets = [exact[step.name], evaluate(step.formula, own)];
    for (const reading of readings) {
      if (within(step, reading, targets[0])) return plain("right", reading);
      if (within(step, reading, targets[1])) return plain(afterSlip ? "followed" : "right", reading);
    }
    for (const values of [exact, own]) {
      const found = step.mistakes.find(([, formula]) => within(step, value, evaluate(formula, values)));
      if (found) return mistaken(found[0], value);
    }
    const name = targets.map((target) => unlistedMistake(step, value, target)).find(Boolean);
    return name ? mistaken(unlisted[name], value) : plain("wrong", value);
  }

  function markOther(step, text) {
    if (step.kind !== "choice") {
      const message = "Formulas and conditions are checked in JupyterLab. Here, compare yours with the solution.";
      return { status: "unreadable", message };
    }
    const place = text.charCodeAt(0) - "A".charCodeAt(0);
    const found = step.mistakes.find(([, option]) => option === place);
    return found ? mistaken(found[0]) : plain(place === step.formula ? "right" : "wrong");
  }

  for (const step of steps) {
    const text = (answers[step.name] ?? "").trim();
    const numeric = step.kind === "number" || step.kind === "angle";
    const afterSlip = uses(step.formula, slips);
    if (numeric) exact[step.name] = evaluate(step.formula, exact);
    const verdict = text ? (numeric ? markNumber : markOther)(step, text, afterSlip) : plain("blank");
    verdicts[step.name] = { ...verdict, text };
    if (!numeric) continue;
    const earned = verdict.status === "right" || verdict.status === "followed";
    const usable = verdict.value !== undefined && (earned || !within(step, verdict.value, 0));
    own[step.name] = usable ? verdict.value : evaluate(step.formula, own);
    if (usable ? verdict.status !== "right" : afterSlip) slips.add(step.name);
  }
  return verdicts;
}
