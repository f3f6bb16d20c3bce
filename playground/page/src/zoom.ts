// A picture that fits its card at first, and can be enlarged and scrolled.

import { button, html } from "./dom";

const step = 1.4;
const greatest = 12;

export function zoomable(picture: SVGElement, naturalWidth: number): HTMLElement {
  const frame = html("div", {}, picture);
  let scale = 1;
  const zoom = (factor: number): void => {
    const before = scale;
    scale = Math.min(Math.max(scale * factor, 1 / step), greatest);
    const [x, y] = [frame.scrollLeft + frame.clientWidth / 2, frame.scrollTop + frame.clientHeight / 2];
    picture.style.width = `min(${100 * scale}%, ${naturalWidth * scale}px)`;
    frame.scrollTo((x * scale) / before - frame.clientWidth / 2, (y * scale) / before - frame.clientHeight / 2);
  };
  picture.style.width = `min(100%, ${naturalWidth}px)`;
  frame.onwheel = (event): void => {
    if (!event.ctrlKey) return; // a pinch on a touchpad sets it too
    event.preventDefault();
    zoom(Math.exp(-Math.sign(event.deltaY) / 10));
  };
  const control = (label: string, sign: string, factor: number): HTMLElement =>
    button({ "aria-label": label, title: label }, () => zoom(factor), sign);
  const controls = html("span", { class: "segments" }, control("Zoom out", "−", 1 / step), control("Zoom in", "+", step));
  return html("div", { class: "picture", "data-width": naturalWidth }, frame, controls);
}
