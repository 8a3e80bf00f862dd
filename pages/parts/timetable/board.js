// The calendar that can be clicked. All text is set as text, never as HTML.

function add(parent, tag, className = "", text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.className = className;
  element.textContent = text;
  return element;
}

function drawVerdict(box, cell, send) {
  const { tone, headline, lines, action, button } = cell.verdict;
  box.classList.add(tone);
  const verdict = add(box, "div", "verdict");
  add(verdict, "b", "", headline);
  if (action) {
    const control = add(verdict, "button", "act", button);
    control.setAttribute("aria-label", `${button}: ${cell.label}`);
    control.onclick = () => send(action, cell.period);
  }
  const notes = add(box, "div", "notes");
  for (const line of lines) add(notes, "span", "", line);
}

function drawCell(row, cell, send) {
  const box = add(row, "td", cell ? "" : "closed");
  if (!cell) return;
  add(box, "span", "caption", cell.caption);
  if (cell.verdict) drawVerdict(box, cell, send);
  const exams = add(box, "div", cell.exams.length > 20 ? "many" : "");
  for (const [code, detail, mark] of cell.exams) {
    const exam = add(exams, "button", `exam ${mark}`, code);
    exam.title = mark.includes("pinned") ? `Pinned. ${detail}` : detail;
    exam.onclick = () => send("pick", code);
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  const table = document.createElement("table");
  for (const [day, cells] of data) {
    const row = add(table, "tr");
    add(row, "th", "", day).scope = "row";
    for (const cell of cells) drawCell(row, cell, setTriggerValue);
  }
  const old = parentElement.querySelector("table");
  if (old) old.replaceWith(table);
  else parentElement.appendChild(table);
}
