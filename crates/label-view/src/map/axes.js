// A scatter's axes, whose ticks follow the view.
const TICK_LENGTH = 4;

// Round values from `least` to `most`, about `count` of them.
function evenTicks(least, most, count) {
  const rough = most / count - least / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = ([1, 2, 5].find((factor) => factor * power * 1.4 >= rough) ?? 10) * power;
  const exponent = (value) => Math.floor(Math.log10(Math.abs(value)) + 1e-9);
  const largest = Math.max(exponent(least), exponent(most));
  const text = (value) => {
    if (largest >= -4 && largest < 7) return value.toFixed(clamp(-exponent(step), 0, 20));
    return value === 0 ? "0" : value.toExponential(clamp(exponent(value) - exponent(step), 0, 20)).replace("+", "");
  };
  const values = Array.from({ length: 100 }, (_, index) => (Math.ceil(least / step) + index) * step);
  return values.filter((value) => value <= most).map((value) => ({ place: value, text: text(value) }));
}

// Round values whose logarithms are from `least` to `most`.
function logarithmicTicks(least, most, count) {
  const decades = most - least;
  if (decades < 1) {
    return evenTicks(10 ** least, 10 ** most, count).map(({ place, text }) => ({ place: Math.log10(place), text }));
  }
  const factors = decades < Math.max(count / 2, 2) ? [1, 2, 5] : [1];
  const every = Array.from({ length: Math.ceil(decades) + 1 }, (_, index) => Math.floor(least) + index);
  const exponents = decades <= count ? every : evenTicks(least, most, count).map(({ place }) => place);
  const isShort = least > -5 && most < 7;
  const tick = (factor, exponent) => ({
    place: Math.log10(factor) + exponent,
    text: isShort || exponent === 0 ? (factor * 10 ** exponent).toFixed(Math.max(-exponent, 0)) : `${factor}e${exponent}`,
  });
  const all = exponents.flatMap((exponent) => factors.map((factor) => tick(factor, exponent)));
  return all.filter(({ place }) => place >= least && place <= most);
}

// The ticks between two of the window's coordinates, each with its own.
function ticksAlong(axis, from, to) {
  const { ends, logarithmic } = axis ? map.axes.y : map.axes.x;
  // Halves, since the whole span may be past the largest number.
  const [first, last] = ends.map((end) => (logarithmic ? Math.log10(Math.max(end, Number.MIN_VALUE)) : end) / 2);
  const length = mapMax[axis] - mapMin[axis];
  const placeAt = (at) => 2 * (first + ((view.toMap(at, axis) - mapMin[axis]) / length) * (last - first));
  const whereIs = (place) => view.toWindow(mapMin[axis] + ((place / 2 - first) / (last - first)) * length, axis);
  const [least, most] = [from, to].map(placeAt).sort((a, b) => a - b);
  const count = clamp((to - from) / [120, 80][axis], 2, 40);
  const ticks = (logarithmic ? logarithmicTicks : evenTicks)(least, most, count);
  return ticks.map(({ place, text }) => ({ at: whereIs(place), text }));
}

function drawAxes([[left, top], [right, bottom]]) {
  const across = ticksAlong(0, left, right);
  const up = ticksAlong(1, top, bottom);
  const grid = [...across.map(({ at }) => `M${at} ${top}V${bottom}`), ...up.map(({ at }) => `M${left} ${at}H${right}`)];
  const marks = [...across.map(({ at }) => `M${at} ${bottom}v${TICK_LENGTH}`), ...up.map(({ at }) => `M${left} ${at}h${-TICK_LENGTH}`)];
  const text = (kind, x, y, anchor, content) => svgElement("text", { class: kind, x, y, "text-anchor": anchor }, content);
  byId("axes").replaceChildren(
    svgElement("path", { class: "grid", d: grid.join("") }),
    svgElement("path", { d: `M${left} ${top}V${bottom}H${right}${marks.join("")}` }),
    ...across.map((tick) => text("x", tick.at, bottom + 13, "middle", tick.text)),
    ...up.map((tick) => text("y", left - 7, tick.at, "end", tick.text)),
    text("name", (left + right) / 2, bottom + 31, "middle", map.axes.x.name),
    text("name", left - mapMin[0] * 0.75, top - mapMin[1] / 2, "start", map.axes.y.name),
  );
}
