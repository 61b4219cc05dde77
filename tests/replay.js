// Plays the cases of test_web.py through the package, in Node and in a browser.
import { init, methods, placePoints, TagPlacer, TrackPlacer } from "label-placer";

function play(placer, obstacles, frames, place) {
  placer.setObstacles(obstacles);
  const labels = frames.map(place);
  const hits = labels.at(-1).map((label) => placer.hit(label.left + label.width / 2, label.top + label.height / 2));
  placer.free();
  return { labels, hits };
}

const players = {
  tags({ options, size, dt, obstacles, frames, limit }) {
    const placer = new TagPlacer(options);
    placer.limitSearches(limit);
    return play(placer, obstacles, frames, ({ camera, objects }) => placer.place(camera, size, dt, objects));
  },
  boxes({ options, size, dt, obstacles, frames, side, limit }) {
    const placer = new TrackPlacer(options);
    placer.limitSearches(limit);
    placer.setPreferred(side);
    return play(placer, obstacles, frames, (boxes) => placer.place(size, dt, boxes));
  },
  points({ options, size, points }) {
    return placePoints(size, points, options);
  },
};

export async function replay(cases) {
  await init();
  const results = Object.entries(cases).map(([name, given]) => [name, players[given.kind](given)]);
  return JSON.stringify({ methods: methods(), ...Object.fromEntries(results) });
}
