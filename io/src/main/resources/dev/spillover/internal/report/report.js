// Shows a mark's title at once. The title is taken out, or the browser would show it a second time.
const tip = document.getElementById("tip");
document.addEventListener("pointermove", event => {
  const mark = event.target.closest(".unit");
  tip.hidden = !mark;
  if (!mark) return;
  const title = mark.querySelector("title");
  if (title) {
    mark.setAttribute("aria-label", title.textContent);
    title.remove();
  }
  tip.textContent = mark.getAttribute("aria-label");
  tip.style.left = Math.min(event.clientX + 12, innerWidth - tip.offsetWidth - 20) + "px";
  tip.style.top = event.clientY + 14 + "px";
});
