/* Places four players who pass each other, then some boxes and two points, and shows what an error looks like. */
#include "label_placer.h"
#include <stdio.h>
#include <stdlib.h>

static void check(LabelStatus status) {
  if (status != LABEL_STATUS_OK) {
    fprintf(stderr, "error %d: %s\n", (int)status, label_last_error());
    exit(1);
  }
}

static LabelObject player(int id, int frame) {
  return (LabelObject){.id = id, .position = {(id - 1.5f) * (1 - frame / 32.f), 0, id / 4.f}};
}

static void players(void) {
  LabelWorld *world;
  check(label_world_new("rl", NULL, NULL, 0, &world));
  for (int frame = 0; frame < 50; frame++) {
    LabelObject objects[4];
    LabelPlacement labels[4];
    for (int id = 0; id < 4; id++) objects[id] = player(id, frame);
    check(label_world_place(world, NULL, NULL, 0.04f, objects, 4, labels));
    for (int id = 0; id < 4; id++)
      printf("%d,%d,%.5f,%.5f\n", frame, (int)labels[id].id, labels[id].centre[0], labels[id].centre[2]);
  }
  label_world_free(world);
}

/* The same players, two seconds late. */
static void replay(void) {
  LabelDelayedWorld *world;
  LabelWorldFrame late;
  LabelPlacement last = {0};
  int given_back = 0;
  check(label_delayed_world_new(0, NULL, &world));
  for (int frame = 0; frame < 60; frame++) {
    LabelObject objects[4];
    for (int id = 0; id < 4; id++) objects[id] = player(id, frame);
    check(label_delayed_world_place(world, NULL, NULL, 0.04f, objects, 4, &late));
    while (late.placed) {
      given_back++;
      last = late.placements[0];
      check(label_delayed_world_next_due(world, &late));
    }
  }
  printf("hindsight: %d frames, the last at %.3f,", given_back, last.centre[0]);
  do {
    check(label_delayed_world_flush(world, &late));
    given_back += late.placed;
  } while (late.placed);
  printf(" and %d in all\n", given_back);
  label_delayed_world_free(world);
}

static void boxes(void) {
  LabelTracks *tracks;
  LabelBox twins[2] = {{.id = 9, .rect = {600, 0, 40, 90}, .label_size = {102, 34}}, {.id = 9}};
  LabelBoxPlacement labels[2];
  uint64_t id = 0;
  check(label_tracks_new(NULL, NULL, NULL, 0, &tracks));
  check(label_tracks_place(tracks, 640, 480, 0.04f, twins, 1, labels));
  label_tracks_hit(tracks, labels[0].rect[0] + 5, labels[0].rect[1] + 5, &id);
  printf("box %d: %.2f %.2f\n", (int)id, labels[0].rect[0], labels[0].rect[1]);
  if (label_tracks_place(tracks, 640, 480, 0.04f, twins, 2, labels) == LABEL_STATUS_INVALID_ARGUMENT)
    printf("refused: %s\n", label_last_error());
  if (label_tracks_place(tracks, 640, 480, 0.04f, NULL, 2, labels) == LABEL_STATUS_NULL_POINTER)
    printf("refused: %s\n", label_last_error());
  label_tracks_free(tracks);
}

/* A label that prefers to stand below its box, until a caption is there. */
static void caption(void) {
  LabelBox box = {.id = 9, .rect = {300, 200, 40, 90}, .label_size = {102, 34}};
  LabelObstacle strip = {{0, 280, 640, 200}};
  LabelBoxPlacement label;
  LabelTracks *tracks;
  if (label_tracks_new("hindsight", NULL, NULL, 0, &tracks) == LABEL_STATUS_INVALID_ARGUMENT)
    printf("refused: %s\n", label_last_error());
  check(label_tracks_new(NULL, NULL, NULL, 0, &tracks));
  if (label_tracks_set_preferred(tracks, 9) == LABEL_STATUS_INVALID_ARGUMENT)
    printf("refused: %s\n", label_last_error());
  check(label_tracks_set_preferred(tracks, LABEL_SIDE_BOTTOM_RIGHT));
  check(label_tracks_place(tracks, 640, 480, 0.04f, &box, 1, &label));
  printf("below: %.0f %.0f\n", label.rect[0], label.rect[1]);
  check(label_tracks_reset(tracks));
  check(label_tracks_set_obstacles(tracks, &strip, 1));
  check(label_tracks_place(tracks, 640, 480, 0.04f, &box, 1, &label));
  printf("off the caption: %d\n", label.rect[1] + label.rect[3] < 280.01f);
  label_tracks_free(tracks);
}

/* Two boxes that pass each other under a logo, two seconds late. */
static void late_boxes(void) {
  LabelDelayedTracks *tracks;
  LabelObstacle logo = {{0, 150, 200, 45}};
  LabelTracksFrame late;
  LabelBoxPlacement last = {0};
  int given_back = 0;
  check(label_delayed_tracks_new(0, NULL, &tracks));
  check(label_delayed_tracks_set_obstacles(tracks, &logo, 1));
  check(label_delayed_tracks_set_preferred(tracks, LABEL_SIDE_TOP_LEFT));
  for (int frame = 0; frame < 60; frame++) {
    LabelBox boxes[2] = {{0, {100 + 4 * frame, 200, 40, 90}, {102, 34}, 0}, {1, {400 - 4 * frame, 205, 40, 90}, {102, 34}, 0}};
    check(label_delayed_tracks_place(tracks, 640, 480, 0.04f, boxes, 2, &late));
    while (late.placed) {
      given_back++;
      last = late.placements[0];
      check(label_delayed_tracks_next_due(tracks, &late));
    }
  }
  printf("late boxes: %d frames, the last at %.2f %.2f,", given_back, last.rect[0], last.rect[1]);
  do {
    check(label_delayed_tracks_flush(tracks, &late));
    given_back += late.placed;
  } while (late.placed);
  printf(" and %d in all\n", given_back);
  label_delayed_tracks_free(tracks);
}

static void points(void) {
  LabelChart chart = {.size = {400, 200}, .positions = 8};
  LabelPoint towns[2] = {{{200, 100}, {42, 14}, 0}, {{222, 95}, {70, 14}, 0}};
  LabelPointPlacement labels[2];
  check(label_place_points(NULL, &chart, towns, 2, labels));
  printf("points: %.2f %.2f, %.2f %.2f\n", labels[0].rect[0], labels[0].rect[1], labels[1].rect[0], labels[1].rect[1]);
}

int main(void) {
  players();
  boxes();
  points();
  replay();
  caption();
  late_boxes();
  return 0;
}
