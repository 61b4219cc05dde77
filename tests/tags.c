/* Plays the scene of tag_scenes.py, for test_tag_bindings.py. */
#include "label_placer.h"
#include <stdio.h>

enum { COUNT = 12 };

int main(void) {
    LabelCamera camera = {
        {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -1.75, -12, 1},
        {1.125, 0, 0, 0, 0, 2, 0, 0, 0, 0, -1, -1, 0, 0, -0.25, 0},
        {0, 1, 0},
    };
    LabelObstacle hud = {{440, 0, 130, 330}};
    LabelTagObject objects[COUNT];
    LabelTag tags[COUNT];
    LabelTagAnchor anchors[COUNT];
    LabelTags *placer;
    LabelTagsConfig config = label_tags_config();
    config.reach = 3;
    if (label_tags_new(NULL, &config, NULL, 0, &placer) || label_tags_set_obstacles(placer, &hud, 1)) return 1;

    for (int frame = 0; frame < 30; frame++) {
        camera.view[12] = -frame / 64.0;
        for (int id = 0; id < COUNT; id++) {
            double x = (id - 5) * (0.75 - frame / 256.0), z = id == 11 ? 20 : -(id % 4);
            objects[id] = (LabelTagObject){id, {x, 0, z}, {0.5, 1.75, 0.25}, {100 + id, 26}, id % 3, id == 3};
        }
        if (frame == 10 && label_tags_limit_searches(placer, 1)) return 1;
        if (frame == 20 && label_tags_freeze(placer, true)) return 1;
        if (label_tags_place(placer, &camera, 1280, 720, 1 / 32.0f, objects, COUNT, tags)) return 1;
    }
    if (label_tags_anchors(placer, anchors, COUNT) || !label_tags_anchors(placer, anchors, COUNT - 1)) return 1;
    for (LabelTag *tag = tags; tag < tags + COUNT; tag++) {
        uint64_t id;
        bool is_hit = label_tags_hit(placer, tag->rect[0] + 9, tag->rect[1] + 9, &id);
        printf("%d %f %f %f %f ", (int)tag->id, tag->rect[0], tag->rect[1], tag->rect[2], tag->rect[3]);
        printf("%f %f %f %f ", tag->leader[0], tag->leader[1], tag->opacity, tag->depth);
        printf("%f %f %f %f ", tag->object[0], tag->object[1], tag->object[2], tag->object[3]);
        printf("%f %f ", anchors[tag->id].x, anchors[tag->id].y);
        printf("%u %d\n", tag->in_view, is_hit ? (int)id : -1);
    }

    label_tags_reset(placer);
    printf("after a reset: %d\n", label_tags_hit(placer, tags[2].rect[0] + 9, tags[2].rect[1] + 9, NULL));
    objects[1].id = 0;
    if (label_tags_place(placer, &camera, 1280, 720, 0, objects, COUNT, tags)) puts(label_last_error());
    if (label_tags_place(placer, NULL, 1280, 720, 0, objects, COUNT, tags)) puts(label_last_error());
    label_tags_free(placer);
    return 0;
}
