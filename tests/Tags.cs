// Plays the scene of tag_scenes.py, for test_tag_bindings.py.
using System;
using System.Globalization;
using Labels;

static class Tags
{
    static void Main()
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        float[] view = { 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -1.75f, -12, 1 };
        float[] projection = { 1.125f, 0, 0, 0, 0, 2, 0, 0, 0, 0, -1, -1, 0, 0, -0.25f, 0 };
        Func<float[], double[]> precise = matrix => Array.ConvertAll(matrix, number => (double)number);
        var objects = new TagObject[12];
        var tags = new Tag[12];
        var anchors = new TagAnchor[12];
        using (var placer = new TagPlacer(reach: 3))
        {
            placer.SetObstacles(new Obstacle { Left = 440, Top = 0, Width = 130, Height = 330 });
            for (int frame = 0; frame < 30; frame++)
            {
                view[12] = -frame / 64f;
                for (int id = 0; id < 12; id++)
                    objects[id] = new TagObject
                    {
                        Id = (ulong)id, X = (id - 5) * (0.75 - frame / 256.0), Z = id == 11 ? 20 : -(id % 4),
                        Width = 0.5f, Height = 1.75f, Length = 0.25f, TagWidth = 100 + id, TagHeight = 26,
                        Priority = id % 3, Hidden = id == 3,
                    };
                if (frame == 10) placer.LimitSearches(1);
                if (frame == 20) placer.Freeze(true);
                if (frame % 2 == 0) placer.Place(view, projection, 1280, 720, 1 / 32f, objects, 12, tags);
                else placer.PlacePrecise(precise(view), precise(projection), new[] { 0.0, 1, 0 }, 1280, 720, 1 / 32f, objects, 12, tags);
            }
            placer.GetAnchors(anchors, 12);
            foreach (var tag in tags)
                Console.WriteLine(string.Join(" ", tag.Id, tag.Left, tag.Top, tag.Width, tag.Height, tag.LeaderX, tag.LeaderY,
                    tag.Opacity, tag.Depth, tag.ObjectLeft, tag.ObjectTop, tag.ObjectWidth, tag.ObjectHeight,
                    anchors[tag.Id].X, anchors[tag.Id].Y, tag.InView ? 1 : 0, (long?)placer.Hit(tag.Left + 9, tag.Top + 9) ?? -1));

            placer.Reset();
            Console.WriteLine($"after a reset: {(placer.Hit(tags[2].Left + 9, tags[2].Top + 9) == null ? 0 : 1)}");
            objects[1].Id = 0;
            foreach (var given in new[] { view, null })
            {
                try { placer.Place(given, projection, 1280, 720, 0, objects, 12, tags); }
                catch (ArgumentException error) { Console.WriteLine(error.Message); }
            }
        }
    }
}
