// Excel puts quotes round a cell that holds a line break, and doubles those within it.
const QUOTED_CELL = /^"((?:[^"]|"")*)"[\r\n]*$/;

// On the window, so that the editor's grids have had their turn.
addEventListener("paste", (event) => {
  const cell = QUOTED_CELL.exec(event.clipboardData.getData("text/plain"))?.[1];
  if (event.defaultPrevented || !cell?.includes("\n") || !event.target.matches("input, textarea")) return;
  event.preventDefault();
  const lines = cell.replaceAll('""', '"').split(/\r?\n/);
  // Unlike setting the value, this can be undone, and tells the page of the input.
  document.execCommand("insertText", false, lines.join(event.target.matches("input") ? " " : "\n"));
});
