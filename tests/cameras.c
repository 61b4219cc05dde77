/* A host on a globe, and points with a side, a pin and an obstacle. */
#include "label_placer.h"
#include <stdio.h>

#define CHECK(call) if ((call) != LABEL_STATUS_OK) return puts(label_last_error()), 1

int main(void) {
    /* Orthographic, 20 m above the north pole, looking down. */
    LabelCamera camera = {
        .view = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, -6356772.125, 1},
        .projection = {0.1, 0, 0, 0, 0, 0.1, 0, 0, 0, 0, -0.01, 0, 0, 0, 0, 1},
        .up = {0, 0, 1},
    };
    LabelPreciseObject object = {.id = 7, .position = {1, 2, 6356752.125}};
    LabelPrecisePlacement label;
    LabelWorld *world;
    CHECK(label_world_new("none", NULL, NULL, 0, &world));
    CHECK(label_world_place_precise(world, &camera, 0.04f, &object, 1, &label));
    printf("%u %.3f %.3f %.3f\n", label.visible, label.centre[0], label.centre[1], label.centre[2]);
    if (label_world_place_precise(world, NULL, 0.04f, &object, 1, &label)) puts(label_last_error());
    label_world_free(world);

    LabelDelayedWorld *late;
    LabelPreciseFrame frame;
    CHECK(label_delayed_world_new(0, NULL, &late));
    CHECK(label_delayed_world_place_precise(late, &camera, 0.04f, &object, 1, &frame));
    CHECK(label_delayed_world_flush_precise(late, &frame));
    printf("%.3f\n", frame.placements[0].centre[2]);
    label_delayed_world_free(late);

    LabelChart chart = {.size = {600, 200}, .radius = 3, .positions = 8};
    LabelPoint points[3] = {{{100, 100}, {40, 10}, 0}, {{300, 100}, {40, 10}, 0}, {{500, 100}, {40, 10}, 0}};
    LabelPointWish wishes[3] = {{.preferred = {-1, 1}}, {.pin = {320, 40}, .pinned = 1}};
    LabelPointObstacle obstacle = {{400, 0, 200, 100}};
    LabelPointPlacement labels[3];
    CHECK(label_place_points_with(NULL, &chart, points, wishes, 3, &obstacle, 1, labels));
    for (int i = 0; i < 3; i++) printf("%u %g %g\n", labels[i].shown, labels[i].rect[0], labels[i].rect[1]);
    obstacle.rect[2] = -1;
    if (label_place_points_with(NULL, &chart, points, NULL, 3, &obstacle, 1, labels)) puts(label_last_error());

    // Each of these labels is as wide as the frame, so one waits for the other to pass it.
    LabelChart narrow = {.size = {100, 100}, .positions = 4};
    LabelPoint pair[2] = {{{0, 0}, {100, 20}, 1}, {{0, 5}, {100, 20}, 0}};
    double min_zooms[2];
    CHECK(label_place_points_for_zoom("greedy", &narrow, 8, pair, NULL, 2, NULL, 0, labels, min_zooms));
    printf("%g %g\n", min_zooms[0], min_zooms[1]);
    return 0;
}
