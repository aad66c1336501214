// Keeps a student's answers between visits to the sheet, and saves them as an answer CSV.
import { answerIn, widenPictures } from "./fields.js";

const cell = (text) => `"${text.replaceAll('"', '""')}"`;

export function start() {
  widenPictures(document);
  const form = document.querySelector("form");
  if (!form) return;
  const { student, variant, file } = form.dataset;
  const steps = [...form.querySelectorAll(".tn-step")];
  const answers = () => steps.map((step) => [step.dataset.question, answerIn(step).replace(/\s*\n\s*/g, "; ")]);
  const key = `trinet ${student} ${variant}`;

  function count() {
    const given = answers().filter(([, text]) => text).length;
    document.getElementById("count").textContent = `${given} of ${steps.length} questions are answered.`;
  }

  // A private window refuses storage, and the sheet must work without it.
  function withStorage(use) {
    try {
      use(localStorage);
    } catch {
      document.getElementById("count").title = "This browser keeps nothing once the page is closed.";
    }
  }

  function save() {
    const rows = [["student", "question", "answer", "variant"], ...answers().map((pair) => [student, ...pair, variant])];
    const text = `\ufeff${rows.map((row) => row.map(cell).join(",")).join("\r\n")}\r\n`;
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
    link.download = file;
    link.click();
  }

  withStorage((storage) => {
    for (const [question, text] of JSON.parse(storage.getItem(key) ?? "[]")) form.elements[question].value = text;
  });
  form.addEventListener("input", () => {
    withStorage((storage) => storage.setItem(key, JSON.stringify(answers())));
    count();
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  document.getElementById("save").addEventListener("click", save);
  count();
}
