// What the practice widget and the printed sheet both do with a problem's fields and drawing.

export function answerIn(step) {
  return step.querySelector("input:checked, input[type=text], textarea")?.value.trim() ?? "";
}

// A long chain is unreadable in half the width.
export function widenPictures(root) {
  for (const drawing of root.querySelectorAll(".tn-picture > svg")) {
    const { width, height } = drawing.viewBox.baseVal;
    drawing.parentElement.classList.toggle("tn-wide", width > 1.6 * height);
  }
}
