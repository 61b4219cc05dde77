// Marks the frames that have a conflict, in a row for each method.
let conflicts; // for each panel, how many visible labels are in conflict in each frame

function findConflicts() {
  conflicts = animation.panels.map(({ frames }) => frames.map((frame) => {
    let count = 0;
    eachLabel(frame, (numbers, at) => (count += numbers[at + 1] & 3 && numbers[at + 2] > 4 ? 1 : 0));
    return count;
  }));
}

// The nearest frame after the present one, or before it if `by` is -1, at which a conflict begins.
function nextConflict(panel, by) {
  const counts = conflicts[panel];
  for (let frame = Math.floor(position) + by; frame >= 0 && frame < counts.length; frame += by) {
    if (counts[frame] > (counts[frame - 1] ?? 0)) return frame;
  }
  return position;
}

function drawTimeline(chosen, theme) {
  const canvas = element("conflicts");
  canvas.style.height = `${6 * conflicts.length}px`;
  [canvas.width, canvas.height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * devicePixelRatio));
  const pen = canvas.getContext("2d");
  const row = canvas.height / conflicts.length;
  conflicts.forEach((counts, panel) => {
    const width = canvas.width / counts.length;
    pen.globalAlpha = 1;
    pen.fillStyle = theme("sky");
    pen.fillRect(0, panel * row, canvas.width, 0.8 * row);
    pen.beginPath();
    counts.forEach((count, frame) => count && pen.rect(frame * width, panel * row, Math.max(width, 1), 0.8 * row));
    pen.globalAlpha = panel === chosen ? 1 : 0.35;
    pen.fillStyle = theme("conflict");
    pen.fill();
  });
}

