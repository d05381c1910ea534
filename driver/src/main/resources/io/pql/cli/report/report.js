for (const map of document.querySelectorAll(".map")) {
  map.addEventListener("input", ({ target }) => {
    if (target.type === "range") {
      map.querySelectorAll("figure").forEach((figure, level) => {
        figure.hidden = level !== target.valueAsNumber;
      });
    } else if (target.type === "radio") {
      map.dataset.measure = target.value;
    } else {
      map.classList.toggle("full", target.checked);
    }
  });
}
