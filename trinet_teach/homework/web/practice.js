import { check } from "./checking.js";
import { answerIn } from "./fields.js";

export function render({ model, el }) {
  const hasKernel = typeof model.send === "function";
  const steps = () => [...el.querySelectorAll(".tn-step")];

  // A verdict is shown only beside the very text that it was given for.
  function showVerdicts() {
    for (const step of steps()) {
      const verdict = model.get("verdicts")[step.dataset.step];
      const current = verdict && verdict.text === answerIn(step) && (verdict.text || "asked" in step.dataset);
      const line = step.querySelector(".tn-verdict");
      line.dataset.status = current ? verdict.status : "";
      line.innerHTML = current ? verdict.message : "";
    }
  }

  function submit(step) {
    step.dataset.asked = "";
    const answers = Object.fromEntries(steps().map((each) => [each.dataset.step, answerIn(each)]));
    model.set("answers", answers);
    if (hasKernel) model.save_changes();
    else model.set("verdicts", check(model.get("content"), answers));
    showVerdicts();
  }

  function hint(step, button) {
    step.querySelector(".tn-hint[hidden]").hidden = false;
    button.textContent = "Another hint";
    button.hidden = !step.querySelector(".tn-hint[hidden]");
  }

  function renew() {
    model.set("variant", model.get("variant") + 1);
    model.save_changes();
  }

  function pose() {
    el.innerHTML = model.get("content").html;
    el.querySelector("[data-action=renew]").hidden = !hasKernel;
  }

  el.addEventListener("click", ({ target }) => {
    const action = { check: submit, hint, renew }[target.dataset?.action];
    action?.(target.closest(".tn-step"), target);
  });
  el.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("input")) return;
    event.preventDefault();
    submit(event.target.closest(".tn-step"));
  });
  el.addEventListener("submit", (event) => event.preventDefault());
  el.addEventListener("input", showVerdicts);
  model.on("change:content", pose);
  model.on("change:verdicts", showVerdicts);
  pose();
}
