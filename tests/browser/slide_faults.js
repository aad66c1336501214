// What is wrong with the slide in view, in a window of 1280 × 720. Returns a list of sentences.
() => {
  const SMALLEST_SCALE = 0.65;
  const slide = Reveal.getCurrentSlide();
  const faults = [];
  const brief = (element) => `${slide.querySelector("h1, h2").textContent}: ${element.textContent.replace(/\s+/g, " ").trim().slice(0, 60)}`;
  const clipped = (element) => element !== slide && (getComputedStyle(element).overflow !== "visible" || clipped(element.parentElement));

  // Of a formula only the outer box counts: its glyphs reach far beyond their ink.
  const outside = [...slide.querySelectorAll(":not(mjx-math *, mjx-assistive-mml, mjx-assistive-mml *, svg *)")].find((element) => {
    const { left, right, top, bottom, width } = element.getBoundingClientRect();
    return width && (left < 0 || top < 0 || right > 1280 || bottom > 720) && !clipped(element.parentElement);
  });
  if (outside) faults.push(`overflows (${brief(outside)})`);
  for (const block of slide.querySelectorAll(".block")) {
    if (block.dataset.scale < SMALLEST_SCALE) faults.push(`shrunk to ${Math.round(100 * block.dataset.scale)} % (${brief(block)})`);
  }
  if (slide.querySelector(".room:empty")) faults.push(`empty (${brief(slide)})`);
  if (slide.querySelector(".tn[data-widget]:not(.tn-live, :has(.tn-live))")) faults.push(`a widget is not live (${brief(slide)})`);
  if (/^\s*(import \w|from \w+.* import )/m.test(slide.innerText)) faults.push(`code shows (${brief(slide)})`);
  return faults;
}
