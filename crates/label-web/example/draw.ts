import type { Tag } from "label-placer";
import type { Person } from "./crowd.js";

const INK = "#1c2430";

/** Draws every leader with its dot, and then the tags from far to near. A person's id is its index in `people`. */
export function drawTags(context: CanvasRenderingContext2D, tags: readonly Tag[], people: readonly Person[]): void {
  const shown = tags.filter((tag) => tag.opacity > 0);
  shown.sort((a, b) => b.depth - a.depth);

  context.reset();
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = "600 13px system-ui, sans-serif";
  context.textAlign = "center";
  context.textBaseline = "middle";
  context.lineWidth = 1.5;

  for (const tag of shown) {
    context.globalAlpha = tag.opacity;
    context.strokeStyle = people[tag.id]!.colour.getStyle();
    context.beginPath();
    context.moveTo(tag.left + tag.width / 2, tag.top + tag.height / 2);
    context.lineTo(...tag.anchor);
    context.stroke();
    // In the body's own colour, the dot would not be seen.
    context.strokeStyle = INK;
    context.fillStyle = "white";
    context.beginPath();
    context.arc(...tag.anchor, 2.5, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }
  for (const tag of shown) {
    const person = people[tag.id]!;
    context.globalAlpha = tag.opacity;
    context.strokeStyle = person.colour.getStyle();
    context.fillStyle = "white";
    context.beginPath();
    context.roundRect(tag.left + 1, tag.top + 1, tag.width - 2, tag.height - 2, 5);
    context.fill();
    context.stroke();
    context.fillStyle = INK;
    context.fillText(person.name, tag.left + tag.width / 2, tag.top + tag.height / 2 + 1);
  }
}
