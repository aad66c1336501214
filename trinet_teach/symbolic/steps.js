// Stepping through a derivation. The listeners sit on the document, so that they serve outputs made later.
(() => {
  if (window.trinetSteps) return;
  window.trinetSteps = true;
  const KEYS = { ArrowRight: "next", ArrowDown: "next", ArrowLeft: "back", ArrowUp: "back", Escape: "whole" };

  function move(derivation, how) {
    const steps = [...derivation.querySelectorAll(".trinet-step")];
    const button = (name) => derivation.querySelector(`[data-move="${name}"]`);
    const now = Number(derivation.dataset.step ?? -1);
    const last = steps.length - 1;
    const place = { start: 0, next: Math.min(now + 1, last), back: Math.max(now - 1, 0), whole: Infinity }[how];
    if (how === "whole") delete derivation.dataset.step;
    else derivation.dataset.step = place;
    steps.forEach((step, index) => {
      step.classList.toggle("trinet-ahead", index > place);
      step.classList.toggle("trinet-current", index === place);
    });
    button("back").setAttribute("aria-disabled", place === 0);
    button("next").setAttribute("aria-disabled", place === last);
    button({ start: "next", whole: "start" }[how] ?? how).focus({ preventScroll: true });
    steps[place]?.scrollIntoView({ block: "nearest" });
  }

  document.addEventListener("click", (event) => {
    const button = event.target.closest?.(".trinet-derivation [data-move]");
    if (button) move(button.closest(".trinet-derivation"), button.dataset.move);
  });
  document.addEventListener("keydown", (event) => {
    const derivation = event.target.closest?.(".trinet-derivation");
    if (!derivation || !KEYS[event.key]) return;
    event.preventDefault();
    event.stopPropagation();
    move(derivation, KEYS[event.key]);
  }, true);
})();
